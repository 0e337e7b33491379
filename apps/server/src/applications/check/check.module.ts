import { Module } from '@nestjs/common';
import { ApplicationsModule } from '@rolebook/applications';
import { CredentialsModule } from '@rolebook/credentials';
import { WebModule } from '@rolebook/web';
import { AuthModule } from '../../auth/auth.module.js';
import { ApplicationCheck } from './application-check.js';
import { CheckProblems } from './check.problems.js';
import { CheckRoute } from './check.route.js';
import { CheckService } from './check.service.js';

@Module({
  imports: [ApplicationsModule, AuthModule, CredentialsModule, WebModule],
  providers: [ApplicationCheck, CheckProblems, CheckRoute, CheckService],
})
export class CheckModule {}
