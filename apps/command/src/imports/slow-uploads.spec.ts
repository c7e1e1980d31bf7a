import { EventEmitter } from 'node:events';
import type { IncomingMessage, Server } from 'node:http';
import { allowSlowUploads } from './slow-uploads';

const requestTimeout = 120_000;

function connection({ isUpload = true, code = 'ERR_HTTP_REQUEST_TIMEOUT' } = {}) {
  const socket = { bytesRead: 0, destroyed: false };
  const request = { socket, complete: false };
  const server = Object.assign(new EventEmitter(), { requestTimeout });
  server.on('clientError', () => (socket.destroyed = true));
  const allow = allowSlowUploads(server as Server);
  if (isUpload) allow(request as IncomingMessage);
  server.emit('clientError', { code }, socket);
  const wait = (periods: number, bytesInEach: number) => {
    for (let period = 0; period < periods; period++) {
      socket.bytesRead += bytesInEach;
      jest.advanceTimersByTime(requestTimeout);
    }
    return socket.destroyed ? 'refused' : 'open';
  };
  return { request, wait };
}

beforeEach(() => void jest.useFakeTimers());
afterEach(() => void jest.useRealTimers());

it('lets an upload that keeps coming take 50 minutes in all', () => {
  const { wait } = connection();
  expect([wait(23, 1), wait(1, 1)]).toEqual(['open', 'refused']);
});

it('refuses an upload that has stalled, but not one that is whole', () => {
  const [stalled, whole] = [connection(), connection()];
  whole.request.complete = true;
  expect([stalled.wait(1, 0), whole.wait(1, 0)]).toEqual(['refused', 'open']);
});

it('gives no more time to other requests, or after other errors', () => {
  expect(connection({ isUpload: false }).wait(0, 0)).toBe('refused');
  expect(connection({ code: 'HPE_INVALID_CHUNK_SIZE' }).wait(0, 0)).toBe('refused');
});
