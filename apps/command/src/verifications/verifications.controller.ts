import { Body, Controller, Get, Param, Post } from '@nestjs/common';
import { type Verification, verificationSchema } from '@waypost/domain';
import { Permit } from '../base/auth/permit';
import { requireAllDomains } from '../base/auth/principal';
import { Caller } from '../base/auth/caller';
import { Answers } from '../base/http/openapi';
import { type NewVerification, newVerificationSchema, Verifications } from './verifications';

@Controller('v1/system/verifications')
export class VerificationsController {
  constructor(private readonly verifications: Verifications) {}

  @Post()
  @Permit('admin')
  @Answers('Start to compare the read models with the log', 202, verificationSchema)
  startVerification(
    @Body({ schema: newVerificationSchema }) request: NewVerification,
    @Caller() { actor }: Caller,
  ): Promise<Verification> {
    requireAllDomains(actor);
    return this.verifications.start(request);
  }

  @Get(':id')
  @Permit('admin')
  @Answers('Read how far a verification has got, and what it found', 200, verificationSchema)
  getVerification(@Param('id') id: string, @Caller() { actor }: Caller): Promise<Verification> {
    requireAllDomains(actor);
    return this.verifications.read(id);
  }
}
