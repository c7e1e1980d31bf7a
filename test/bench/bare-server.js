// The baseline: a constant redirect, with Node's default settings. Usage: node bare-server.js <port> <destination>
import { createServer } from 'node:http';

const [port, location] = process.argv.slice(2);
const headers = { location, 'content-length': '0' };

createServer((_, response) => response.writeHead(302, headers).end()).listen(Number(port), '127.0.0.1', () => {
  process.send?.('ready');
});
process.on('disconnect', () => process.exit());
