import { Breakdown, clickStoreLimits } from '@waypost/click-store';
import { statsLimits } from '../../apps/command/src/stats/limits';

it('holds the stated number of values while a range is added up, and then keeps the largest and the latest', () => {
  const kept = statsLimits.breakdownValuesKept;
  const [max, latest] = [kept * clickStoreLimits.trimFactor, kept * clickStoreLimits.latestValuesShare];
  const largest = kept - latest;
  const breakdown = new Breakdown(statsLimits.breakdownValuesKept);
  const held = () => breakdown.rows(0, Infinity, 'none').map(({ value }) => Number(value));
  const all = [...Array(max + 1).keys()];
  for (const n of all.slice(0, max)) breakdown.add(String(n), max + 1 - n);
  expect(held().length).toBe(max);
  breakdown.add(String(max), 1);
  expect(held()).toEqual([...all.slice(0, largest), ...all.slice(-latest)]);
});
