import { Module } from '@nestjs/common';
import { HooksModule } from '@rolebook/hooks';
import { PasswordsModule } from '@rolebook/passwords';
import { HousekeepingSchedule } from './housekeeping.schedule.js';
import { Log } from './log.js';
import { Metrics } from './metrics.js';
import { OperationsController } from './operations.controller.js';
import { RequestObserver } from './request-observer.js';

@Module({
  imports: [HooksModule, PasswordsModule],
  controllers: [OperationsController],
  providers: [HousekeepingSchedule, Log, Metrics, RequestObserver],
  exports: [Log, Metrics],
})
export class OperationsModule {}
