import { setImmediate as nextTurn } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { Database } from '@rolebook/database';
import {
  acting,
  type Actor,
  AuditTrail,
  enforce,
  flag,
  parse,
  policy,
  type User,
  type UserFilters,
  userFilters,
  UserFinder,
  userQuery,
} from '@rolebook/directory';
import type { z } from 'zod';
import { guardMobile, spellGrant } from '../cells.js';
import { OutputFile } from '../output-file.js';
import { BYTE_ORDER_MARK, toCsv } from './csv.js';

export const exportQuery = userFilters.extend({
  hashes: flag.optional().describe('Adds the passwordHash column. For ADMIN only.'),
});
export type ExportQuery = z.output<typeof exportQuery>;

const COLUMNS = [
  'username',
  'email',
  'firstName',
  'lastName',
  'mobile',
  'enabled',
  'role',
  'roles',
];
/** Small, since other requests wait while a page is turned into text. */
const PAGE_SIZE = '50';

@Injectable()
export class ExportService {
  constructor(
    private readonly database: Database,
    private readonly finder: UserFinder,
    private readonly audit: AuditTrail,
  ) {}

  requireAllowed(actor: Actor, { hashes = false }: ExportQuery): void {
    enforce(policy.exportUsers(actor, hashes));
  }

  /** Refuses before the first chunk, if it does. Hashes leave only once that is on record. */
  async csv(
    caller: Actor,
    { hashes = false, ...filters }: ExportQuery,
  ): Promise<AsyncIterable<string>> {
    this.requireAllowed(caller, { hashes });
    const recording = this.database.write(
      acting(caller, (tx, actor) => {
        this.requireAllowed(actor, { hashes });
        return this.audit.recordOperation(tx, actor, 'directory.exported', { ...filters, hashes });
      }),
    );
    await (hashes ? recording : this.database.bookkeep(recording));
    return this.chunks(filters, hashes);
  }

  async save(actor: Actor, query: ExportQuery, path: string): Promise<void> {
    const signature = BYTE_ORDER_MARK + COLUMNS.join(',');
    const file = await OutputFile.at(path, { name: 'export', signature });
    await file.write(await this.csv(actor, query));
  }

  private async *chunks(filters: UserFilters, hashes: boolean): AsyncGenerator<string> {
    yield BYTE_ORDER_MARK + (await toCsv([hashes ? [...COLUMNS, 'passwordHash'] : COLUMNS]));
    let cursor: string | undefined;
    do {
      const page = await this.finder.find({
        ...parse(userQuery, { size: PAGE_SIZE, cursor }),
        ...filters,
      });
      yield await toCsv(page.items.map((user) => cellsOf(user, hashes)));
      cursor = page.next?.cursor;
      // A page can be read, and a fast client can take it, without the event loop ever turning.
      await nextTurn();
    } while (cursor);
  }
}

function cellsOf(user: User, hashes: boolean): (string | null)[] {
  const { username, email, firstName, lastName, mobile, enabled, role, grants } = user;
  const roles = grants.map((grant) =>
    spellGrant({ name: grant.role.name, expiresAt: grant.expiresAt }),
  );
  const cells = [
    username,
    email,
    firstName,
    lastName,
    mobile && guardMobile(mobile),
    String(enabled),
    role.name,
    roles.join(','),
  ];
  if (hashes) cells.push(user.passwordHash);
  return cells;
}
