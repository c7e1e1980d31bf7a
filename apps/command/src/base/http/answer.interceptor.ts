import { type CallHandler, type ExecutionContext, Injectable, type NestInterceptor } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { mergeMap, type Observable } from 'rxjs';
import { ReadModels } from '../consistency/read-models';
import { Stored } from '../consistency/stored';

/** Holds a command's answer until the read models show it, and gives every resource its version as ETag. */
@Injectable()
export class AnswerInterceptor implements NestInterceptor {
  constructor(private readonly readModels: ReadModels) {}

  intercept(context: ExecutionContext, next: CallHandler): Observable<unknown> {
    const reply = context.switchToHttp().getResponse<FastifyReply>();
    reply.header('Cache-Control', 'no-store').header('X-Content-Type-Options', 'nosniff');
    return next.handle().pipe(mergeMap((result: unknown) => this.answer(result, reply)));
  }

  private async answer(result: unknown, reply: FastifyReply): Promise<unknown> {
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
