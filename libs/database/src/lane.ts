/**
 * Each kind of work has connections of its own, so that none waits behind another:
 * - `reader` runs short, indexed reads, such as those that authenticate a request;
 * - `scanner` runs reads that may be slow: searches, counts and exports;
 * - `writer` runs write transactions.
 */
export type Lane = 'reader' | 'scanner' | 'writer';

/** How long a write waits for another process to finish its own. */
export const LOCK_WAIT_SECONDS = 5;

/** On MySQL, how many writes may run beside the one that holds the directory's lock. */
export const SIDE_WRITERS = 2;
