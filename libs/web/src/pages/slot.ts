import type { ComponentChildren } from 'preact';

type Filler<Context extends unknown[]> = (
  ...context: Context
) => ComponentChildren | Promise<ComponentChildren>;

/** A place on one feature's page that other features fill. Extend it to get an injection token. */
export class Slot<Context extends unknown[]> {
  private fillers: { order: number; fill: Filler<Context> }[] = [];

  /** Lower orders come first. */
  add(order: number, fill: Filler<Context>): void {
    this.fillers = [...this.fillers, { order, fill }].toSorted((a, b) => a.order - b.order);
  }

  render(...context: Context): Promise<ComponentChildren> {
    return Promise.all(this.fillers.map(({ fill }) => fill(...context)));
  }
}
