import type { ServerResponse } from 'node:http';
import { Writable } from 'node:stream';
import { streamingLimits } from './limits';
import { StreamingResponse } from './streaming-response';

afterEach(() => void jest.useRealTimers());

it('stops a response whose client has stalled for too long', async () => {
  jest.useFakeTimers();
  const response = new StreamingResponse(new Writable({ highWaterMark: 1, write: () => undefined }) as ServerResponse);
  const writing = response.write('text').catch(String);
  jest.advanceTimersByTime(streamingLimits.stalledReaderMs - 1);
  expect(response.signal.aborted).toBe(false);
  jest.advanceTimersByTime(1);
  expect(response.signal.aborted).toBe(true);
  expect(await writing).toMatch(/aborted/);
});
