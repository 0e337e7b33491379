export const LIMITS = {
  connections: 1000,
  messageBytes: 128 * 1024,
  /** From a message's first byte to its last. */
  messageMs: 10_000,
  anonymousIdleMs: 60_000,
  boundIdleMs: 15 * 60_000,
};

export type Limits = typeof LIMITS;
