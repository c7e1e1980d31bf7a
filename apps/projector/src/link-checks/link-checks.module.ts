import { Module } from '@nestjs/common';
import { CheckJobs } from './check-jobs';
import { CheckList } from './check-list';
import { DueChecks } from './due-checks';
import { HostTurns } from './host-turns';

@Module({ providers: [CheckJobs, CheckList, DueChecks, HostTurns] })
export class LinkChecksModule {}
