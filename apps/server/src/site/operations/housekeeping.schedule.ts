import {
  Injectable,
  Logger,
  type OnApplicationBootstrap,
  type OnModuleDestroy,
} from '@nestjs/common';
import { Sweep } from '@rolebook/database';
import { Hooks } from '@rolebook/hooks';

const INTERVAL_MS = 60_000;

@Injectable()
export class HousekeepingSchedule implements OnApplicationBootstrap, OnModuleDestroy {
  private readonly logger = new Logger(HousekeepingSchedule.name);
  private timer?: NodeJS.Timeout;
  private running?: Promise<unknown>;

  constructor(private readonly hooks: Hooks) {}

  onApplicationBootstrap(): void {
    this.start();
    this.timer = setInterval(() => this.start(), INTERVAL_MS);
  }

  async onModuleDestroy(): Promise<void> {
    clearInterval(this.timer);
    await this.running;
  }

  private start(): void {
    this.running ??= this.hooks
      .call(Sweep)
      .catch((error: unknown) => this.logger.warn(`Housekeeping was put off: ${String(error)}`))
      .finally(() => (this.running = undefined));
  }
}
