import { STATUS_CODES } from 'node:http';
import { type DomainError, type ErrorCode, errorCodes } from '@waypost/domain';
import { REQUEST_ID_HEADER } from '@waypost/logging';
import type { FastifyReply } from 'fastify';
import { z } from 'zod';

const statuses: Record<ErrorCode, number> = {
  'malformed-request': 400,
  unauthenticated: 401,
  forbidden: 403,
  'not-found': 404,
  'key-taken': 409,
  conflict: 409,
  'version-conflict': 412,
  'too-large': 413,
  'invalid-url': 422,
  'invalid-key': 422,
  'invalid-pattern': 422,
  'redirect-loop': 422,
  'idempotency-mismatch': 422,
  'invalid-request': 422,
  'rate-limited': 429,
  unavailable: 503,
};

export const problemSchema = z
  .object({
    title: z.string(),
    status: z.int(),
    code: z.enum([...errorCodes, 'internal']).meta({ id: 'ProblemCode' }),
    detail: z.string(),
    field: z.string().optional().describe('The path of the invalid field, such as targets.0.url.'),
    suggestion: z.string().optional().describe('A key to try instead.'),
    chain: z.array(z.string()).optional().describe('The URLs that make up a loop.'),
    position: z.int().optional().describe('Where in a pattern the error is, counted from 1.'),
    hint: z.string().optional(),
    retryAfter: z.int().optional().describe('In seconds.'),
    requestId: z.string().optional().describe('The log lines about this request carry this id.'),
  })
  .meta({ id: 'Problem' });

export type Problem = z.output<typeof problemSchema>;

export const PROBLEM_TYPE = 'application/problem+json';

export function problemOf({ code, message, details }: DomainError): Problem {
  const status = statuses[code];
  return { title: STATUS_CODES[status] ?? '', status, code, detail: message, ...details };
}

export function sendProblem(reply: FastifyReply, problem: Problem): void {
  if (problem.status === 401) reply.header('WWW-Authenticate', 'Bearer');
  if (problem.retryAfter !== undefined) reply.header('Retry-After', problem.retryAfter);
  const requestId = reply.request.id;
  void reply
    .status(problem.status)
    .type(PROBLEM_TYPE)
    .header(REQUEST_ID_HEADER, requestId)
    .send({ ...problem, requestId });
}
