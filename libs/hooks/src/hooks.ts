import { Injectable, Module } from '@nestjs/common';
import { DiscoveryModule, DiscoveryService } from '@nestjs/core';

type Listener<Args extends unknown[], Result> = (...args: Args) => Result;

/** A method decorator. Listeners with a lower `order` run first. */
export interface Hook<Args extends unknown[], Result> {
  (
    order?: number,
  ): (prototype: object, name: string, method: { value?: Listener<Args, Result> }) => void;
  readonly declared: { order: number; prototype: object; method: Listener<Args, Result> }[];
}

/**
 * Lets code be called by a module that does not know it. The caller defines the hook and calls it:
 *
 *     export const OnGreeting = defineHook<[name: string], void>();
 *     await this.hooks.call(OnGreeting, 'Ann');
 *
 * A method of any provider listens to it:
 *
 *     @OnGreeting()
 *     greet(name: string): void {}
 */
export function defineHook<Args extends unknown[], Result = Promise<unknown>>(): Hook<
  Args,
  Result
> {
  const declared: Hook<Args, Result>['declared'] = [];
  const decorator =
    (order = 0) =>
    (prototype: object, _name: string, { value }: { value?: Listener<Args, Result> }): void => {
      if (value) declared.push({ order, prototype, method: value });
    };
  return Object.assign(decorator, { declared });
}

@Injectable()
export class Hooks {
  private readonly found = new Map<unknown, unknown[]>();

  constructor(private readonly discovery: DiscoveryService) {}

  /** Calls the listeners one after another, and returns their results. */
  async call<Args extends unknown[], Result>(
    hook: Hook<Args, Result>,
    ...args: NoInfer<Args>
  ): Promise<Awaited<Result>[]> {
    const results: Awaited<Result>[] = [];
    for (const listener of this.listenersOf(hook)) results.push(await listener(...args));
    return results;
  }

  /** They are looked up at the first call, so no constructor may call a hook. */
  listenersOf<Args extends unknown[], Result>(
    hook: Hook<Args, Result>,
  ): readonly Listener<Args, Result>[] {
    if (!this.found.has(hook)) {
      const providers = this.discovery.getProviders();
      const listeners = hook.declared
        .toSorted((a, b) => a.order - b.order)
        .flatMap(({ prototype, method }) =>
          providers
            .filter(({ metatype }) => metatype === prototype.constructor)
            .map(({ instance }) => method.bind(instance)),
        );
      this.found.set(hook, listeners);
    }
    return this.found.get(hook) as Listener<Args, Result>[];
  }
}

@Module({ imports: [DiscoveryModule], providers: [Hooks], exports: [Hooks] })
export class HooksModule {}
