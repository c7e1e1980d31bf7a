import { EventEmitter } from 'node:events';
import type { Socket } from 'node:net';
import { allStated, stated } from '../../../../test/support/stated';
import { visitBounds } from './bounded-server';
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
  ['is idle', stated('an idle connection'), 0],
  ['takes nothing', stated('an idle connection', 1), 1],
])('closes a connection that %s at the first check after %d ms', (_name, ms, unsent) => {
  const socket = addTo(new Connections(visitBounds), unsent);
  jest.advanceTimersByTime(ms - 1);
  expect(socket.destroyed).toBe(false);
  jest.advanceTimersByTime(visitBounds.checkMs);
  expect(socket.destroyed).toBe(true);
});

it('holds the stated number of connections, and closes the quietest for a further one', () => {
  const connections = new Connections(visitBounds);
  const sockets = Array.from({ length: stated('connections, in each process') }, () => addTo(connections));
  const closed = () => sockets.flatMap(({ destroyed }, index) => (destroyed ? [index] : []));
  expect(closed()).toEqual([]);
  sockets.push(addTo(connections));
  expect(closed()).toEqual([0]);
});

it('bounds a request as the manual states', () => {
  const [[headBytes, headMs], [pipelinedAtOnce, pipelined]] = [
    allStated('path and headers of a visit'),
    allStated('pipelined requests'),
  ];
  const [requestMs, unusedBodyMs] = [stated('a whole request'), stated('a body that is still coming')];
  expect(visitBounds).toMatchObject({ headBytes, headMs, pipelinedAtOnce, pipelined, requestMs, unusedBodyMs });
});
