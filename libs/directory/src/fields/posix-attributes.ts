import { attributeIn, type Attributes } from './attributes.js';

/** The attributes that decide who someone is on a Linux machine, and how they get in. */
export const POSIX_ATTRIBUTES = [
  'uidNumber',
  'gidNumber',
  'homeDirectory',
  'loginShell',
  'sshPublicKey',
];

/** Null if the attribute is absent or is no number. */
export function numberIn(
  attributes: Attributes | null,
  name: 'uidNumber' | 'gidNumber',
): number | null {
  const text = attributes && attributeIn(attributes, name);
  return text && /^\d{1,10}$/.test(text) ? Number(text) : null;
}
