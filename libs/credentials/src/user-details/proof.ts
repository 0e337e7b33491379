import type { Actor, Method, UserDetails } from '@rolebook/directory';

/** What one step of signing in has shown: who it is, and by which methods. */
export interface Proof {
  user: UserDetails;
  methods: readonly Method[];
  /** When they showed it, if that was earlier and to someone else. */
  signedInAt?: number;
}

/** The methods by which the user's credential was gained, and these. Two different ones make `mfa`. */
export function withEarlierMethods({ credential }: Actor, methods: readonly Method[]): Method[] {
  const all = new Set([...('methods' in credential ? credential.methods : []), ...methods]);
  return [...(all.size > 1 ? all.add('mfa') : all)];
}
