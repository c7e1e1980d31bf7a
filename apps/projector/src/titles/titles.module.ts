import { Module } from '@nestjs/common';
import { TitleFetcher } from './title-fetcher';
import { TitleJobs } from './title-jobs';

@Module({ providers: [TitleFetcher, TitleJobs] })
export class TitlesModule {}
