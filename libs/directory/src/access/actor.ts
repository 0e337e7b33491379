import { Authorities } from './authorities.js';

export type Credential =
  | { kind: 'password' | 'system' }
  | { kind: 'token'; readOnly: boolean }
  | { kind: 'session'; secretHash: string };

/** Whoever asks the directory for something. */
export interface Actor {
  /** Null for Rolebook itself and for its command. */
  readonly id: number | null;
  readonly username: string;
  readonly authorities: Authorities;
  readonly credential: Credential;
}

/** The colon keeps the name apart from every user's. */
export function systemActor(name: 'setup' | 'command'): Actor {
  return {
    id: null,
    username: `rolebook:${name}`,
    authorities: Authorities.unlimited(),
    credential: { kind: 'system' },
  };
}
