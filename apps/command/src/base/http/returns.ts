import { applyDecorators, HttpCode, type StreamableFile } from '@nestjs/common';
import { ApiOperation, ApiProduces, ApiResponse } from '@nestjs/swagger';
import { z } from 'zod';
import type { Stored } from '../consistency/stored';

/** A method decorator that compiles only on a method that returns `Result`. */
type RouteDecorator<Result> = <Method extends (...parameters: never[]) => Result | Promise<Result>>(
  controller: object,
  name: string,
  descriptor: TypedPropertyDescriptor<Method>,
) => void;

/** Sets a route's status and describes it in the OpenAPI document. The method's name is the operation's id. */
export function Returns<Body = void>(summary: string, status: number, body?: z.ZodType<Body>): RouteDecorator<Body> {
  return operation(summary, status, body);
}

/** For a command that returns {@link Stored}. It answers 202 instead of `status` if the read models are behind. */
export function ReturnsStored<Body = undefined>(
  summary: string,
  status: number,
  body?: z.ZodType<Body>,
): RouteDecorator<Stored<Body>> {
  const accepted = ApiResponse({
    status: 202,
    description: 'Stored for good, but not live yet.',
    standardSchema: body,
  });
  return applyDecorators(operation(summary, status, body), accepted);
}

/** For a download or a stream. The method returns the file, or writes to the reply itself. */
export function ReturnsFile(
  summary: string,
  contentTypes: string[],
  body: z.ZodType = z.string(),
): RouteDecorator<StreamableFile> & RouteDecorator<void> {
  return applyDecorators(operation(summary, 200, body), ApiProduces(...contentTypes));
}

function operation(summary: string, status: number, body: z.ZodType | undefined): MethodDecorator {
  const response = ApiResponse({ status, description: 'Done.', standardSchema: body });
  return applyDecorators(HttpCode(status), ApiOperation({ summary }), response);
}
