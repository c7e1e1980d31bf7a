import { clickView, clickViewSchema, type StoredClick } from '@waypost/click-store';
import { DEFAULT_DOMAIN } from '@waypost/domain';
import { z } from 'zod';
import type { Domains } from '../base/hosts/domains';

export const listedClickSchema = clickViewSchema
  .extend({ position: z.string().describe('Increases in the order in which clicks were stored.') })
  .meta({ id: 'Click' });
export type ListedClick = z.output<typeof listedClickSchema>;

export function listedClick(click: StoredClick, domains: Domains): ListedClick {
  return { position: String(click.position), ...clickView(click, domains.hostOf(DEFAULT_DOMAIN)) };
}
