import { Module } from '@nestjs/common';
import { CheckJobs } from './check-jobs';
import { LinkCheckProjection } from './link-check.projection';
import { DueChecks } from './due-checks';
import { HostRateLimiter } from './host-rate-limiter';

@Module({ providers: [CheckJobs, LinkCheckProjection, DueChecks, HostRateLimiter] })
export class LinkChecksModule {}
