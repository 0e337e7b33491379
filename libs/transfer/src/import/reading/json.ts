import { Findings } from '../import-report.js';
import { withAttributeColumns } from './attribute-cells.js';
import { AUTH0 } from './auth0.js';
import { isBlank, type RawRow } from './columns.js';
import { flattenDjango, readDjangoGroups } from './django.js';
import { FIREBASE } from './firebase.js';
import { type JsonShape, jsonValues } from './json-values.js';
import { isRecord } from './json-vendor.js';
import { KEYCLOAK } from './keycloak.js';
import type { RowMaker } from './row-maker.js';

export async function* jsonRows(
  open: () => AsyncIterable<string>,
  head: string,
  maker: RowMaker,
): AsyncGenerator<RawRow> {
  const { findings } = maker;
  const shape = shapeOf(head);
  const isDjango = /"model"\s*:\s*"\w+\.\w+"/.test(head) && /"fields"\s*:\s*\{/.test(head);
  const groups = isDjango
    ? await readDjangoGroups(jsonValues(open(), shape, new Findings()))
    : undefined;
  const format = shape === 'lines' ? 'JSON Lines' : 'JSON';
  findings.format = groups ? `${format} from Django` : format;
  let row = 0;
  for await (const value of jsonValues(open(), shape, findings)) {
    row++;
    if (!isRecord(value)) {
      findings.fault(row, 'row', { code: 'row-not-an-object' });
      continue;
    }
    const vendor = [KEYCLOAK, AUTH0, FIREBASE].find(({ marks }) =>
      marks.some((mark) => mark in value),
    );
    if (vendor) findings.format = `${format} from ${vendor.name}`;
    const user = groups ? flattenDjango(value, groups) : vendor ? vendor.flatten(value) : value;
    if (!user) continue;
    const isOwn = !vendor && !groups && !maker.isMapped('attributes');
    const { cells } = maker.make(row, Object.entries(isOwn ? withAttributeColumns(user) : user));
    if (vendor?.fallbackUsername && isBlank(cells.username) && isBlank(cells.email)) {
      cells.username = vendor.fallbackUsername(user);
      if (isBlank(cells.username)) {
        findings.warn('The account has no username, email or phone number, and was skipped.', row);
        continue;
      }
      findings.warn('The account has no email, so its phone number or id is its username.', row);
    }
    yield { row, cells };
  }
}

/** An object that ends on its first line and has no "users" is one of several lines. */
function shapeOf(head: string): JsonShape {
  const text = head.trimStart();
  if (text.startsWith('[')) return 'array';
  try {
    const first: unknown = JSON.parse(text.split('\n', 1)[0] ?? '');
    return isRecord(first) && ('users' in first || 'realm' in first) ? 'users' : 'lines';
  } catch {
    return 'users';
  }
}
