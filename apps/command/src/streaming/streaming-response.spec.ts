import type { ServerResponse } from 'node:http';
import { Writable } from 'node:stream';
import { stated } from '../../../../test/support/stated';
import { StreamingResponse } from './streaming-response';

afterEach(() => void jest.useRealTimers());

it('stops an answer whose reader has taken nothing for the stated time', async () => {
  jest.useFakeTimers();
  const outflow = new StreamingResponse(new Writable({ highWaterMark: 1, write: () => undefined }) as ServerResponse);
  const writing = outflow.write('text').catch(String);
  jest.advanceTimersByTime(stated('A reader of a stream') - 1);
  expect(outflow.ended.aborted).toBe(false);
  jest.advanceTimersByTime(1);
  expect(outflow.ended.aborted).toBe(true);
  expect(await writing).toMatch(/aborted/);
});
