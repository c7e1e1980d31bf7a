import { once } from 'node:events';
import type { Server } from 'node:http';
import { Inject, Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { awaitDrain } from '@waypost/lifecycle';
import { SETTINGS, type Settings } from '@waypost/settings';
import { VisitHandler } from '../visits/visit-handler';
import { createBoundedServer } from './bounded-server';
import { answerProbe } from './probes';

const drainMs = 4000;

@Injectable()
export class VisitorServer implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly server: Server;

  constructor(
    @Inject(SETTINGS) private readonly settings: Settings,
    handler: VisitHandler,
  ) {
    this.server = createBoundedServer((request, response) => {
      if (!answerProbe(request, response)) void handler.handle(request, response);
    });
  }

  async onApplicationBootstrap(): Promise<void> {
    const { WAYPOST_PORT: port, WAYPOST_HOST: host } = this.settings;
    await once(this.server.listen({ port, host, backlog: 4096 }), 'listening');
  }

  /** Lets the requests in flight finish. A busy keep-alive connection is told to close after its next answer. */
  async onModuleDestroy(): Promise<void> {
    this.server.prependListener('request', (_request, response) => response.setHeader('Connection', 'close'));
    await awaitDrain(this.settings);
    const sweep = setInterval(() => this.server.closeIdleConnections(), 100);
    const deadline = setTimeout(() => this.server.closeAllConnections(), drainMs);
    await new Promise((closed) => this.server.close(closed));
    clearInterval(sweep);
    clearTimeout(deadline);
  }
}
