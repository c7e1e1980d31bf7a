import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { moveRule } from '@waypost/domain';
import { newId, randomBase36 } from '@waypost/event-store';
import { z } from 'zod';
import type { Stored } from '../../base/consistency/stored';
import { RuleRepository } from '../rule-repository';
import type { RuleView } from '../rule-schemas';
import { requireRule, RuleWriter } from '../rule-writer';
import { RuleCommand } from './change-rule';

export const placementSchema = z
  .strictObject({
    before: z.string().optional().describe('The id of a rule in the same domain and position.'),
    after: z.string().optional(),
    to: z.enum(['first', 'last']).optional(),
  })
  .refine((place) => Object.keys(place).length === 1, 'must hold one of before, after and to');
export type Placement = z.output<typeof placementSchema>;

export class MoveRule extends RuleCommand<Placement> {}

@CommandHandler(MoveRule)
export class MoveRuleHandler implements ICommandHandler<MoveRule> {
  constructor(
    private readonly writer: RuleWriter,
    private readonly rules: RuleRepository,
  ) {}

  execute({ id, body: place, caller }: MoveRule): Promise<Stored<RuleView>> {
    return this.writer.write(id, caller, (rule) =>
      moveRule(requireRule(caller.actor, rule), place, this.rules.all, { last: newId(), suffix: randomBase36(4) }),
    );
  }
}
