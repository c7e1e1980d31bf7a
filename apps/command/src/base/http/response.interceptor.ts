import { type CallHandler, type ExecutionContext, Injectable, type NestInterceptor } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { mergeMap, type Observable } from 'rxjs';
import { ReadModels } from '../consistency/read-models';
import { Stored } from '../consistency/stored';

/** Delays a command's response until the read models show its events, and sends a resource's version as its ETag. */
@Injectable()
export class ResponseInterceptor implements NestInterceptor {
  constructor(private readonly readModels: ReadModels) {}

  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    const reply = context.switchToHttp().getResponse<FastifyReply>();
    reply.header('Cache-Control', 'no-store').header('X-Content-Type-Options', 'nosniff');
    return next.handle().pipe(mergeMap((result: unknown) => this.respond(result, reply)));
  }

  private async respond(result: unknown, reply: FastifyReply): Promise<unknown> {
    let body = result;
    if (result instanceof Stored) {
      body = result.body;
      if (!(await this.readModels.waitFor(result.position))) reply.status(202);
    }
    const version = (body as { version?: unknown } | undefined)?.version;
    if (typeof version === 'number') reply.header('ETag', `"${version}"`);
    return body;
  }
}
