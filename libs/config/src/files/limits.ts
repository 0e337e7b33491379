export const MAX_MEBIBYTES = 8;
export const MAX_BYTES = MAX_MEBIBYTES * 1024 * 1024;
/** An alias counts as what it stands for, both here and in the size. */
export const MAX_VALUES = 250_000;
export const MAX_DEPTH = 16;
export const MAX_FAULTS = 100;
