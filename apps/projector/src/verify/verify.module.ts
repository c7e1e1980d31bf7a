import { Module } from '@nestjs/common';
import { RoutesModule } from '../routes/routes.module';
import { LinkListVerifier } from './link-list-verifier';
import { RouteVerifier } from './route-verifier';
import { Verifier } from './verifier';

@Module({ imports: [RoutesModule], providers: [RouteVerifier, LinkListVerifier, Verifier] })
export class VerifyModule {}
