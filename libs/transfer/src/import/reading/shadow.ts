import { DAY_MS } from '@rolebook/directory';
import { linesOf } from '../../source.js';
import type { Findings } from '../import-report.js';
import type { RawRow } from './columns.js';
import { isEntry } from './htpasswd.js';

/** A name, a hash and seven fields of days. */
const ENTRY = /^([^:]+):([^:]*)((?::-?\d*){7})$/;
const NO_PASSWORD = /^(?:x|NP)?$/;

export function startsWithShadowEntry(head: string): boolean {
  // Also one with a field too few, which must not pass for htpasswd and lose its end.
  return /^[^:]+:[^:]*:\d*(?::[\w-]*){5,}$/.test(head.split('\n').find(isEntry)?.trim() ?? '');
}

export async function* shadowRows(
  text: AsyncIterable<string>,
  findings: Findings,
): AsyncGenerator<RawRow> {
  const today = Math.floor(Date.now() / DAY_MS);
  let row = 0;
  for await (const line of linesOf(text)) {
    row++;
    if (!isEntry(line)) continue;
    const [, username, stored = '', days = ''] = ENTRY.exec(line.trim()) ?? [];
    const passwordHash = stored.replace(/^(?:\*LK\*|[!*]+)/, '');
    if (!username) findings.fault(row, 'row', { code: 'invalid-shadow-line' });
    else if (NO_PASSWORD.test(passwordHash))
      findings.warn('An account with no password was skipped.', row);
    else {
      const [changed = Infinity, , maxAge = Infinity, , grace = Infinity, end = Infinity] = days
        .slice(1)
        .split(':')
        .map((day) => (/^\d+$/.test(day) ? Number(day) : Infinity));
      // A last change on day 0 only asks for a new password.
      const hasExpired = end <= today || (changed > 0 && changed + maxAge + grace <= today);
      if (!hasExpired && end < Infinity)
        findings.warn('The day on which the account expires does not carry over.', row);
      yield {
        row,
        cells: { username, passwordHash, enabled: stored === passwordHash && !hasExpired },
      };
    }
  }
}
