import { Logger } from '@nestjs/common';
import { eventually } from '../../../../test/support/eventually';
import { redirectLimits } from '../limits';
import { ClickBuffer } from './click-buffer';

it('keeps what fits while writes fail, and reports the rest as dropped', async () => {
  Logger.overrideLogger(false);
  const sink = { away: true, written: [] as string[], dropped: 0 };
  const whenBack = (act: () => unknown) =>
    sink.away ? Promise.reject(new Error('away')) : Promise.resolve(void act());
  const buffer = new ClickBuffer(
    {
      write: ({ text }) => whenBack(() => sink.written.push(text)),
      countDropped: (clicks) => whenBack(() => (sink.dropped += clicks)),
    },
    10,
  );
  for (const text of ['first', 'later', 'extra']) buffer.add({ text, count: 3 });
  sink.away = false;
  await eventually(() => expect(sink).toEqual({ away: false, written: ['first', 'later'], dropped: 3 }));
  await buffer.close();
});

it('keeps retrying its clicks for a while when it is closed', async () => {
  const written: string[] = [];
  let refusals = 3;
  const buffer = new ClickBuffer({
    write: ({ text }) =>
      refusals-- > 0 ? Promise.reject(new Error('away')) : Promise.resolve(void written.push(text)),
    countDropped: () => Promise.resolve(),
  });
  buffer.add({ text: 'held', count: 1 });
  await buffer.close();
  expect(written).toEqual(['held']);
});

it('holds the maximum number of characters, and not one more', async () => {
  const done = () => Promise.resolve();
  const buffer = new ClickBuffer({ write: done, countDropped: done });
  buffer.add({ text: 'x'.repeat(redirectLimits.bufferedClickCharacters), count: 100 });
  buffer.add({ text: 'x', count: 1 });
  expect(buffer.clicks).toEqual({ held: 100, dropped: 1 });
  await buffer.close();
});
