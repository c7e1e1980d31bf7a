import { setImmediate as nextTurn } from 'node:timers/promises';
import { type Recorded, UnknownEvent } from '@waypost/domain';

const maxStreams = 200;

interface Turn {
  streams: Set<string>;
  events: Promise<Recorded[]>;
}

/** The streams that are asked for in one turn of the event loop share a query. Nobody joins one that has already left. */
export class StreamReads {
  private turn: Turn | undefined;

  constructor(private readonly read: (streams: string[]) => Promise<Recorded[]>) {}

  async of(stream: string): Promise<Recorded[]> {
    if (!this.turn || this.turn.streams.size >= maxStreams) this.turn = this.begin();
    this.turn.streams.add(stream);
    const events = await this.turn.events.catch((error: unknown) => {
      // The event from a newer release may be another stream's.
      if (error instanceof UnknownEvent) return this.read([stream]);
      throw error;
    });
    return events.filter((event) => event.stream === stream);
  }

  private begin(): Turn {
    const streams = new Set<string>();
    const events = nextTurn().then(() => {
      if (this.turn?.streams === streams) this.turn = undefined;
      return this.read([...streams]);
    });
    return { streams, events };
  }
}
