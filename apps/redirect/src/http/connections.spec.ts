import { EventEmitter } from 'node:events';
import type { Socket } from 'node:net';
import { httpLimits } from '../limits';
import { Connections } from './connections';

beforeEach(() => void jest.useFakeTimers());
afterEach(() => void jest.useRealTimers());

function addTo(connections: Connections, unsent = 0) {
  const counts = { bytesRead: 0, bytesWritten: unsent, writableLength: unsent };
  const socket = Object.assign(new EventEmitter(), counts, {
    destroyed: false,
    destroy: () => void (socket.destroyed = true),
  });
  connections.add(socket as unknown as Socket);
  return socket;
}

it.each([
  ['is idle', httpLimits.idleMs, 0],
  ['reads nothing', httpLimits.stalledMs, 1],
])('closes a connection that %s at the first check after %d ms', (_name, ms, unsent) => {
  const socket = addTo(new Connections(httpLimits), unsent);
  jest.advanceTimersByTime(ms - 1);
  expect(socket.destroyed).toBe(false);
  jest.advanceTimersByTime(httpLimits.checkMs);
  expect(socket.destroyed).toBe(true);
});

it('holds the maximum number of connections, and closes the quietest for a further one', () => {
  const connections = new Connections(httpLimits);
  const sockets = Array.from({ length: httpLimits.connections }, () => addTo(connections));
  const closed = () => sockets.flatMap(({ destroyed }, index) => (destroyed ? [index] : []));
  expect(closed()).toEqual([]);
  sockets.push(addTo(connections));
  expect(closed()).toEqual([0]);
});
