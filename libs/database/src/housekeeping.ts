import { Injectable } from '@nestjs/common';

/** The sweeps that features add. They only free space: no answer depends on whether they ran. */
@Injectable()
export class Housekeeping {
  private readonly sweeps: (() => Promise<void>)[] = [];

  add(sweep: () => Promise<void>): void {
    this.sweeps.push(sweep);
  }

  async run(): Promise<void> {
    for (const sweep of this.sweeps) await sweep();
  }
}
