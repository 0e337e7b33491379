import { Module } from '@nestjs/common';
import { AuthModule } from '../../auth/auth.module.js';
import { ApplicationCheck } from './application-check.js';
import { CheckProblems } from './check.problems.js';
import { CheckRoute } from './check.route.js';
import { CheckService } from './check.service.js';

@Module({
  imports: [AuthModule],
  providers: [ApplicationCheck, CheckProblems, CheckRoute, CheckService],
})
export class CheckModule {}
