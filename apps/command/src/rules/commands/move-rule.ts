import { CommandHandler, type ICommandHandler } from '@nestjs/cqrs';
import { moveRule, rankBetween, DomainError, type Rule } from '@waypost/domain';
import { newId, randomBase36 } from '@waypost/event-store';
import { z } from 'zod';
import type { Stored } from '../../base/consistency/stored';
import { RuleRepository } from '../rule-repository';
import { requireRule, RuleWriter } from '../rule-writer';
import { RuleCommand } from './change-rule';

export const placeSchema = z
  .strictObject({
    before: z.string().optional().describe('The id of a rule in the same domain and position.'),
    after: z.string().optional(),
    to: z.enum(['first', 'last']).optional(),
  })
  .refine((place) => Object.keys(place).length === 1, 'must hold one of before, after and to');
export type Place = z.output<typeof placeSchema>;

export class MoveRule extends RuleCommand<Place> {}

@CommandHandler(MoveRule)
export class MoveRuleHandler implements ICommandHandler<MoveRule> {
  constructor(
    private readonly writer: RuleWriter,
    private readonly book: RuleRepository,
  ) {}

  execute({ id, body: place, caller }: MoveRule): Promise<Stored<unknown>> {
    return this.writer.write(id, caller, (found) => {
      const rule = requireRule(caller.actor, found);
      const others = this.book.all.filter(
        (other) =>
          other.domain === rule.domain && other.settings.position === rule.settings.position && other.id !== id,
      );
      const slot = slotOf(place, others);
      const [low, high] = [others[slot - 1]?.rank ?? '', others[slot]?.rank];
      if (low < rule.rank && (high === undefined || rule.rank < high)) return [];
      // The random end keeps two moves into one gap from getting the same rank.
      return moveRule(rule, high === undefined ? newId() : rankBetween(low, high) + randomBase36(4));
    });
  }
}

/** How many of the other rules come before the moved one. */
function slotOf({ before, after, to }: Place, others: Rule[]): number {
  if (to) return to === 'first' ? 0 : others.length;
  const index = others.findIndex(({ id }) => id === (before ?? after));
  if (index < 0)
    throw DomainError.invalid(
      before === undefined ? 'after' : 'before',
      'must be another rule of the same domain and position',
    );
  return before === undefined ? index + 1 : index;
}
