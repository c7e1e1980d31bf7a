import { Module } from '@nestjs/common';
import { Verifications } from './verifications';
import { VerificationsController } from './verifications.controller';

@Module({ controllers: [VerificationsController], providers: [Verifications] })
export class VerificationsModule {}
