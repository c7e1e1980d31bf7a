import { DomainError } from '@waypost/domain';
import type { FastifyError, FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { yourlsLimits } from './limits';
import { failure, type Fields, type Result, serialize } from './results';
import type { YourlsApi } from './yourls-api';

const bodyLimit = yourlsLimits.maxBodyBytes;

/** A Fastify plugin and not a controller, because it parses forms and reports errors as YOURLS does. */
export async function serveYourls(fastify: FastifyInstance, api: YourlsApi): Promise<void> {
  await fastify.register((plugin, _options, done) => {
    plugin.removeAllContentTypeParsers();
    plugin.addContentTypeParser('*', { parseAs: 'buffer' }, (request: FastifyRequest, bytes: Buffer) =>
      parseForm(bytes, request.headers['content-type']),
    );
    plugin.setErrorHandler((error: FastifyError, request, reply) => {
      send(reply, fieldsOf(request), failure(clientErrorOf(error) ?? error, request.id));
    });
    plugin.route({
      method: ['GET', 'POST'],
      url: '/yourls-api.php',
      bodyLimit,
      // A HEAD request must create nothing.
      exposeHeadRoute: false,
      handler: async (request, reply) => {
        const fields = fieldsOf(request);
        return send(reply, fields, await api.answer(fields, request.headers.host));
      },
    });
    done();
  });
}

async function parseForm(bytes: Buffer, type = ''): Promise<Fields> {
  if (bytes.length === 0) return {};
  try {
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- deprecated for holding a body whole, and this one is small
    const form = await new Response(new Uint8Array(bytes), { headers: { 'content-type': type } }).formData();
    return Object.fromEntries([...form].filter((entry): entry is [string, string] => typeof entry[1] === 'string'));
  } catch {
    throw new DomainError('malformed-request', 'The body must be a URL-encoded or multipart form.');
  }
}

/** As in PHP, the last value of a repeated name wins, and the body wins over the query. */
function fieldsOf({ url, body }: FastifyRequest): Fields {
  const query = new URLSearchParams(/\?.*/s.exec(url)?.[0]);
  return { ...Object.fromEntries(query), ...(body as Fields | undefined) };
}

function clientErrorOf({ statusCode = 500, message }: FastifyError): DomainError | undefined {
  if (statusCode === 413) return new DomainError('too-large', `The body must be at most ${bodyLimit} bytes long.`);
  return statusCode < 500 ? new DomainError('malformed-request', message) : undefined;
}

function send(reply: FastifyReply, fields: Fields, result: Result): FastifyReply {
  const { type, text } = serialize(result, fields);
  return reply
    .status(result.status)
    .headers({ 'Cache-Control': 'no-store', 'X-Content-Type-Options': 'nosniff' })
    .type(`${type}; charset=utf-8`)
    .send(text);
}
