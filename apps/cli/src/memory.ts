import { setFlagsFromString } from 'node:v8';

// V8 sizes its heap by the machine, and on a large one lets garbage grow to several times the live
// data before it collects. Rolebook keeps little in memory, so collecting sooner costs little.
setFlagsFromString('--heap-growing-percent=10');
