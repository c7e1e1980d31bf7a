import { Module } from '@nestjs/common';
import { APP_GUARD } from '@nestjs/core';
import { AccessGuard } from './access.guard';
import { ChangeApiKeyHandler, CreateApiKeyHandler, RevokeApiKeyHandler } from './api-keys/api-key.commands';
import { ApiKeyQueries } from './api-keys/api-key.queries';
import { ApiKeys } from './api-keys/api-keys';
import { ApiKeysController } from './api-keys/api-keys.controller';
import { Authenticator } from './authenticator';
import { PeopleController } from './people/people.controller';
import { PersonWriter } from './people/person-writer';
import { AddPersonHandler, ChangePersonHandler, RemovePersonHandler } from './people/person.commands';
import { PersonQueries } from './people/person.queries';
import { BrowserSecurity } from './sessions/browser-security';
import { ChangeOwnPasswordHandler } from './sessions/change-own-password';
import { PasswordAttempts } from './sessions/password-attempts';
import { Sessions } from './sessions/sessions';
import { SessionsController } from './sessions/sessions.controller';
import { SignInHandler } from './sessions/sign-in';
import { AddFirstAdminHandler } from './setup/first-admin';
import { SetupController } from './setup/setup.controller';

@Module({
  controllers: [ApiKeysController, PeopleController, SessionsController, SetupController],
  providers: [
    AccessGuard,
    { provide: APP_GUARD, useExisting: AccessGuard },
    Authenticator,
    ApiKeys,
    CreateApiKeyHandler,
    ChangeApiKeyHandler,
    RevokeApiKeyHandler,
    ApiKeyQueries,
    PersonWriter,
    AddPersonHandler,
    ChangePersonHandler,
    RemovePersonHandler,
    PersonQueries,
    BrowserSecurity,
    Sessions,
    PasswordAttempts,
    SignInHandler,
    ChangeOwnPasswordHandler,
    AddFirstAdminHandler,
  ],
  exports: [ApiKeys, Authenticator],
})
export class AccessModule {}
