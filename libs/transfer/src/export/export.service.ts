import { setImmediate as nextTurn } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { Database } from '@rolebook/database';
import {
  type Actor,
  attributeIn,
  AuditTrail,
  enforce,
  flag,
  parse,
  policy,
  Refusal,
  type User,
  type UserFilters,
  userFilters,
  UserFinder,
  userQuery,
  withFreshActor,
} from '@rolebook/directory';
import type { z } from 'zod';
import { attributeColumn, guardMobile, spellGrant } from '../cells.js';
import { OutputFile } from '../output-file.js';
import { BYTE_ORDER_MARK, toCsv } from './csv.js';

export const exportQuery = userFilters.extend({
  hashes: flag.optional().describe('Adds the passwordHash column. For ADMIN only.'),
  attributes: flag
    .optional()
    .describe('Adds a column attributes.NAME for each attribute that the users have.'),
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
/** Few enough for a spreadsheet, and for the header that an import looks for. */
const MAX_ATTRIBUTE_COLUMNS = 500;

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
    { hashes = false, attributes, ...filters }: ExportQuery,
  ): Promise<AsyncIterable<string>> {
    this.requireAllowed(caller, { hashes });
    const names = attributes ? await this.attributeNames(filters) : [];
    const recording = this.database.write(
      withFreshActor(caller, (tx, actor) => {
        this.requireAllowed(actor, { hashes });
        return this.audit.recordOperation(tx, actor, 'directory.exported', {
          ...filters,
          hashes,
          ...(attributes && { attributes }),
        });
      }),
    );
    await (hashes ? recording : this.database.bookkeep(recording));
    return this.chunks(filters, hashes, names);
  }

  async save(actor: Actor, query: ExportQuery, path: string): Promise<void> {
    const signature = BYTE_ORDER_MARK + COLUMNS.join(',');
    const file = await OutputFile.at(path, { name: 'export', signature });
    await file.write(await this.csv(actor, query));
  }

  /** The header needs them all, so this is a reading of its own. Names that differ by case are one. */
  private async attributeNames(filters: UserFilters): Promise<string[]> {
    const names = new Map<string, string>();
    for await (const users of this.pages(filters)) {
      for (const name of users.flatMap((user) => Object.keys(user.attributes ?? {})))
        if (!names.has(name.toLowerCase())) names.set(name.toLowerCase(), name);
      if (names.size > MAX_ATTRIBUTE_COLUMNS)
        throw Refusal.invalid('attributes', {
          code: 'too-many-attribute-columns',
          max: MAX_ATTRIBUTE_COLUMNS,
        });
    }
    return [...names.values()].toSorted();
  }

  private async *chunks(
    filters: UserFilters,
    hashes: boolean,
    attributeNames: string[],
  ): AsyncGenerator<string> {
    const header = [
      ...COLUMNS,
      ...(hashes ? ['passwordHash'] : []),
      ...attributeNames.map(attributeColumn),
    ];
    yield BYTE_ORDER_MARK + (await toCsv([header]));
    for await (const users of this.pages(filters))
      yield await toCsv(users.map((user) => cellsOf(user, hashes, attributeNames)));
  }

  private async *pages(filters: UserFilters): AsyncGenerator<User[]> {
    let cursor: string | undefined;
    do {
      const page = await this.finder.find({
        ...parse(userQuery, { size: PAGE_SIZE, cursor }),
        ...filters,
      });
      yield page.items;
      cursor = page.next?.cursor;
      // A page can be read, and a fast client can take it, without the event loop ever turning.
      await nextTurn();
    } while (cursor);
  }
}

function cellsOf(user: User, hashes: boolean, attributeNames: string[]): (string | null)[] {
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
  return [...cells, ...attributeNames.map((name) => attributeIn(user.attributes, name) ?? null)];
}
