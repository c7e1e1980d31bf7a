import { readFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import fastifyStatic from '@fastify/static';
import type { FastifyInstance, FastifyRequest } from 'fastify';

// Inline styles are allowed for Mantine's theme and the preview of a layout. They can load nothing from elsewhere.
const policy = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'self'",
  "frame-ancestors 'none'",
].join('; ');

const pageHeaders = {
  'Content-Type': 'text/html; charset=utf-8',
  'Content-Security-Policy': policy,
  'Cache-Control': 'no-cache',
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Referrer-Policy': 'same-origin',
  'X-Content-Type-Options': 'nosniff',
  Vary: 'Accept',
};

/** Serves the console's assets, and its index page at any other path that a browser asks for. */
export async function serveConsole(fastify: FastifyInstance): Promise<void> {
  // This code runs as dist/apps/command/main.js.
  const built = join(dirname(import.meta.dirname), 'console');
  await fastify.register(fastifyStatic, {
    root: join(built, 'assets'),
    prefix: '/assets/',
    decorateReply: false,
    index: false,
    preCompressed: true,
    // A file's name holds the hash of its contents.
    immutable: true,
    maxAge: '1y',
  });
  fastify.get('/*', async (request, reply) => {
    if (!wantsPage(request)) return reply.callNotFound();
    return reply.headers(pageHeaders).send(await readFile(join(built, 'index.html')));
  });
}

/** A program that mistypes a route must get the API's 404, not a page with status 200. */
function wantsPage({ url, headers }: FastifyRequest): boolean {
  if (/^\/(v\d+|assets)(\/|\?|$)/.test(url)) return false;
  return /^\/(\?|$)/.test(url) || (headers.accept?.includes('text/html') ?? false);
}
