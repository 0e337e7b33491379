/**
 * Each kind of work has connections of its own, so that none waits behind another:
 * - `reader` runs short, indexed reads, such as those that authenticate a request;
 * - `scanner` runs reads that may be slow: searches, counts and exports;
 * - `writer` runs write transactions, one at a time.
 */
export type Lane = 'reader' | 'scanner' | 'writer';

/** How long a write waits for another process to finish its own. */
export const LOCK_WAIT_SECONDS = 5;
