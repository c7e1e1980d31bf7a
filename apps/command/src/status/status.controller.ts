import { Controller, Get, Post } from '@nestjs/common';
import { z } from 'zod';
import { Caller } from '../base/auth/caller';
import { Permit } from '../base/auth/permit';
import { Returns } from '../base/http/returns';
import { type Status, statusSchema, SystemStatus } from './system-status';

const probeSchema = z.object({ status: z.string() }).meta({ id: 'Probe' });
type Probe = z.output<typeof probeSchema>;

@Controller()
export class StatusController {
  constructor(private readonly status: SystemStatus) {}

  @Get('healthz')
  @Permit('anyone')
  @Returns('Tell that the process is alive', 200, probeSchema)
  getHealth(): Probe {
    return { status: 'ok' };
  }

  @Get('readyz')
  @Permit('anyone')
  @Returns('Tell whether commands can be stored', 200, probeSchema)
  getReadiness(): Promise<Probe> {
    return this.status.readiness();
  }

  @Get('v1/system')
  @Permit('admin')
  @Returns('Read how far each projection has got, and the click backlog', 200, statusSchema)
  getSystemStatus(@Caller() { actor }: Caller): Promise<Status> {
    return this.status.read(actor);
  }

  @Post('v1/system/rebuild')
  @Permit('admin')
  @Returns('Start to rebuild the routes from the log, without disturbing visitors', 202, statusSchema)
  rebuildRoutes(@Caller() { actor }: Caller): Promise<Status> {
    return this.status.rebuildRoutes(actor);
  }
}
