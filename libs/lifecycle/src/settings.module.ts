import { Global, Module } from '@nestjs/common';
import { readSettings, SETTINGS } from '@waypost/settings';

@Global()
@Module({ providers: [{ provide: SETTINGS, useFactory: () => readSettings() }], exports: [SETTINGS] })
export class SettingsModule {}
