import { Module } from '@nestjs/common';
import { CheckJobs } from './check-jobs';
import { DueChecks } from './due-checks';
import { HostRateLimiter } from './host-rate-limiter';
import { LinkCheckProjection } from './link-check.projection';

@Module({ providers: [CheckJobs, LinkCheckProjection, DueChecks, HostRateLimiter] })
export class LinkChecksModule {}
