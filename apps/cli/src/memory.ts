import { executionAsyncResource } from 'node:async_hooks';
import { performance } from 'node:perf_hooks';
import { setTimeout as delay } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';

const QUIET_MS = 1000;
const QUIET_UTILIZATION = 0.02;

/**
 * As it loads, Nest's console logger notes the classes `Headers` and `FormData`, to redact them. That
 * makes Node load all of `fetch`, which takes 9 MB. Rolebook has nothing redacted, so Nest gets stand-ins.
 */
export async function loadNestWithoutFetch(): Promise<void> {
  const restorers = ['Headers', 'FormData'].map((name) => {
    const real = Object.getOwnPropertyDescriptor(globalThis, name) ?? {};
    Object.defineProperty(globalThis, name, { value: function standIn() {}, configurable: true });
    return () => Object.defineProperty(globalThis, name, real);
  });
  await import('@nestjs/common');
  for (const restore of restorers) restore();
}

/**
 * V8 sizes its heap by the machine, and on a large one lets garbage grow to several times the live
 * data before it collects. Rolebook keeps little in memory, so collecting sooner costs little.
 * Call this once the code is loaded: a changed flag makes V8 reject code that was compiled before.
 */
export function collectGarbageSooner(): void {
  setFlagsFromString('--heap-growing-percent=10');
  // The young generation's size is fixed before any code runs, but only the part in use is resident.
  setFlagsFromString('--minor-gc-task-trigger=50');
  // Passport's closures keep the first requests alive. V8 would conclude that what a request makes
  // lives long, and from then on put it straight into the old generation.
  setFlagsFromString('--no-allocation-site-pretenuring');
  // So little outlives a request that waking threads to move it takes longer than moving it.
  setFlagsFromString('--no-parallel-scavenge');
}

const keptAlive: object[] = [];

/**
 * Keeps one of the objects that `process.nextTick` makes. If a full collection finds none, V8 forgets
 * their shape, and makes all later ones by a slow path. That costs a check 6% of its time.
 */
export function keepNextTickFast(): void {
  process.nextTick(() => keptAlive.push(executionAsyncResource()));
}

/**
 * Loading leaves about 40 MB in the heap that an idle process never gives back. One full collection
 * does, but it pauses the process, so it waits for a quiet second.
 */
export async function releaseStartupMemory(): Promise<void> {
  if (!process.features.inspector) return;
  await untilQuiet();
  // This session stays inside the process and opens no port.
  const { Session } = await import('node:inspector/promises');
  const session = new Session();
  session.connect();
  await session.post('HeapProfiler.collectGarbage');
  session.disconnect();
}

async function untilQuiet(): Promise<void> {
  for (;;) {
    const before = performance.eventLoopUtilization();
    await delay(QUIET_MS, undefined, { ref: false });
    if (performance.eventLoopUtilization(before).utilization < QUIET_UTILIZATION) return;
  }
}
