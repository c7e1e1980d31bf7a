import { Command } from '@nestjs/cqrs';
import type { Caller } from './caller';

/** A command that somebody sent: `class DeletePage extends CallerCommand<{ id: string }, Stored> {}`. */
export abstract class CallerCommand<Input, Result> extends Command<Result> {
  constructor(
    readonly input: Input,
    readonly caller: Caller,
  ) {
    super();
  }
}
