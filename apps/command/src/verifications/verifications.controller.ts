import { Body, Controller, Get, Param, Post } from '@nestjs/common';
import { type Verification, verificationSchema } from '@waypost/domain';
import { Caller } from '../base/auth/caller';
import { Permit } from '../base/auth/permit';
import { Returns } from '../base/http/returns';
import { type NewVerification, newVerificationSchema, Verifications } from './verifications';

@Controller('v1/system/verifications')
export class VerificationsController {
  constructor(private readonly verifications: Verifications) {}

  @Post()
  @Permit('admin')
  @Returns('Start to compare the read models with the log', 202, verificationSchema)
  startVerification(
    @Body({ schema: newVerificationSchema }) request: NewVerification,
    @Caller() { actor }: Caller,
  ): Promise<Verification> {
    return this.verifications.start(request, actor);
  }

  @Get(':id')
  @Permit('admin')
  @Returns('Read how far a verification has got, and what it found', 200, verificationSchema)
  getVerification(@Param('id') id: string, @Caller() { actor }: Caller): Promise<Verification> {
    return this.verifications.read(id, actor);
  }
}
