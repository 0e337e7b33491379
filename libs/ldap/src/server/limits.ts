export const LIMITS = {
  connections: 1000,
  messageBytes: 128 * 1024,
  /** From a message's first byte to its last. */
  messageMs: 10_000,
  /** After this long in silence, a bound connection may have to make room for a new one. */
  idleMs: 15 * 60_000,
};

export type Limits = typeof LIMITS;
