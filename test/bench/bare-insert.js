// The baseline for creating links: Fastify and one INSERT. Usage: node bare-insert.js <port> <database URL>
import { randomUUID } from 'node:crypto';
import fastify from 'fastify';
import pg from 'pg';

const [port, connectionString] = process.argv.slice(2);
const pool = new pg.Pool({ connectionString, max: 10 });
await pool.query('create table bare_links (key text primary key, url text not null)');

const server = fastify();
server.post('/v1/links', async (request, reply) => {
  const link = { key: randomUUID().slice(-12), url: request.body.url };
  await pool.query('insert into bare_links values ($1, $2)', [link.key, link.url]);
  return reply.code(201).send(link);
});
await server.listen({ port: Number(port), host: '127.0.0.1' });
process.send?.('ready');
process.on('disconnect', () => process.exit());
