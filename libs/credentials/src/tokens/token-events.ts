import {
  type AuditEntry,
  changesBetween,
  formatIso,
  type User,
  userTarget,
} from '@rolebook/directory';
import type { AccessToken } from './access-token.entity.js';

export function tokenEvent(
  action: 'token.created' | 'token.revoked',
  owner: User,
  token: AccessToken,
): AuditEntry {
  const { id, name, readOnly, expiresAt } = token;
  const fields = { token: name, tokenId: id, readOnly, expiresAt: formatIso(expiresAt) };
  const changes =
    action === 'token.created'
      ? changesBetween(undefined, fields)
      : changesBetween(fields, undefined);
  return { action, target: userTarget(owner), changes };
}
