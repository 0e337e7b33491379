import { setFlagsFromString } from 'node:v8';

/**
 * V8 sizes its heap by the machine, and on a large one lets garbage grow to several times the live
 * data before it collects. Rolebook keeps little in memory, so collecting sooner costs little.
 * Call this once the code is loaded: a changed flag makes V8 reject code that was compiled before.
 */
export function collectGarbageSooner(): void {
  setFlagsFromString('--heap-growing-percent=10');
}
