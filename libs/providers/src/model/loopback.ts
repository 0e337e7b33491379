import { LOOPBACK } from '@rolebook/settings';

/** A provider may use plain HTTP only there. */
export function isOnLoopback({ hostname }: URL): boolean {
  return LOOPBACK.test(hostname.replace(/^\[|\]$/g, ''));
}
