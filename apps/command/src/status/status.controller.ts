import { Controller, Get, Post } from '@nestjs/common';
import { z } from 'zod';
import { Permit } from '../base/auth/permit';
import { requireAllDomains } from '../base/auth/principal';
import { Caller } from '../base/auth/caller';
import { Answers } from '../base/http/openapi';
import { type Status, statusSchema, SystemStatus } from './system-status';

const probeSchema = z.object({ status: z.string() }).meta({ id: 'Probe' });

@Controller()
export class StatusController {
  constructor(private readonly status: SystemStatus) {}

  @Get('healthz')
  @Permit('anyone')
  @Answers('Tell that the process is alive', 200, probeSchema)
  getHealth(): { status: 'ok' } {
    return { status: 'ok' };
  }

  @Get('readyz')
  @Permit('anyone')
  @Answers('Tell whether commands can be stored', 200, probeSchema)
  getReadiness(): Promise<unknown> {
    return this.status.readiness();
  }

  @Get('v1/system')
  @Permit('admin')
  @Answers('Read how far each projection has got, and the click backlog', 200, statusSchema)
  getSystemStatus(@Caller() { actor }: Caller): Promise<Status> {
    requireAllDomains(actor);
    return this.status.read();
  }

  @Post('v1/system/rebuild')
  @Permit('admin')
  @Answers('Start to rebuild the routes from the log, unseen by visitors', 202, statusSchema)
  rebuildRoutes(@Caller() { actor }: Caller): Promise<Status> {
    requireAllDomains(actor);
    return this.status.rebuildRoutes();
  }
}
