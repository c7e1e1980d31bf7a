import { hash } from 'node:crypto';
import { clickStoreLimits } from './limits';
import { VisitorSketch } from './visitor-sketch';

function bytesOf(first: number, end: number): Buffer {
  const sketch = new VisitorSketch();
  for (let visitor = first; visitor < end; visitor++) sketch.add(hash('sha256', String(visitor)));
  return sketch.toBytes();
}

function countOf(...parts: Buffer[]): number {
  const sketch = new VisitorSketch();
  for (const part of parts) sketch.merge(part);
  return sketch.count();
}

it('counts exactly up to its bound, and nobody twice', () => {
  const { exactVisitors } = clickStoreLimits;
  expect(countOf()).toBe(0);
  expect(countOf(bytesOf(0, 3000), bytesOf(0, 0), bytesOf(2000, exactVisitors))).toBe(exactVisitors);
});

it.each([4097, 10_000, 45_000, 300_000])('counts %d visitors to within 2.5%%, in 16 KiB', (count) => {
  const whole = bytesOf(0, count);
  expect(Math.abs(countOf(whole) / count - 1)).toBeLessThan(0.025);
  expect(whole.length).toBe(16_385);
  expect(countOf(bytesOf(0, 100), bytesOf(50, count - 10), bytesOf(count - 2000, count))).toBe(countOf(whole));
});
