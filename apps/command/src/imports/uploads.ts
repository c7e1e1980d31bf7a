import { Injectable, type OnModuleInit } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import type { FastifyAdapter } from '@nestjs/platform-fastify';
import { DomainError, limits } from '@waypost/domain';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { Authenticator } from '../access/authenticator';
import { allowSlowUploads } from './slow-uploads';

declare module 'fastify' {
  interface FastifyContextConfig {
    /** The route reads its body itself, whatever the content type. */
    upload?: boolean;
  }
}

const unreadType = 'application/x-waypost-upload';

/** Lets a route take its body as a stream, bypassing the parser that reads every other body as JSON. */
@Injectable()
export class Uploads implements OnModuleInit {
  private allowSlow?: ReturnType<typeof allowSlowUploads>;

  constructor(
    private readonly host: HttpAdapterHost<FastifyAdapter>,
    private readonly authenticator: Authenticator,
  ) {}

  onModuleInit(): void {
    const fastify = this.host.httpAdapter.getInstance<FastifyInstance>();
    this.allowSlow = allowSlowUploads(fastify.server);
    fastify.addContentTypeParser(unreadType, (_request, _body, done) => done(null));
    fastify.addHook('onRequest', (request, _reply, done) => {
      if (request.routeOptions.config.upload) request.raw.headers['content-type'] = unreadType;
      done();
    });
  }

  async *bodyOf(request: FastifyRequest): AsyncGenerator<Buffer> {
    checkSize(Number(request.headers['content-length'] ?? 0));
    this.allowSlow?.(request.raw);
    let size = 0;
    try {
      // Destroying the request would close the connection before the error response is sent.
      for await (const piece of request.raw.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
        checkSize((size += piece.length));
        yield piece;
      }
    } catch (error) {
      throw error instanceof DomainError ? error : new DomainError('malformed-request', 'The upload broke off.');
    } finally {
      request.raw.resume();
    }
    if (size === 0) throw new DomainError('malformed-request', 'The body is empty. It must be the file to import.');
    // The caller's key may have been revoked during a slow upload.
    await this.authenticator.authenticate(request);
  }
}

function checkSize(bytes: number): void {
  if (bytes <= limits.importBytes) return;
  const max = `${limits.importBytes / 2 ** 20} MiB`;
  throw new DomainError('too-large', `The file must be at most ${max}. Import it in parts.`);
}
