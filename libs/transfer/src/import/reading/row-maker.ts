import { type Findings, ImportRefused } from '../import-report.js';
import type { ColumnMap } from './column-map.js';
import {
  type Column,
  type Entries,
  isBlank,
  isSupplementary,
  type Meaning,
  meaningOf,
  namesAnEnd,
  type RawRow,
  simplify,
} from './columns.js';
import { withNamedHash, withNames } from './derived-cells.js';
import { isStatus, readAccountEnd, readEnabled } from './statuses.js';
import { suspicionOf } from './unknown-columns.js';
import type { Vendor } from './vendors.js';

const MAX_REMEMBERED = 1000;

/** Gives a file's columns their meaning, for every format. */
export class RowMaker {
  vendor?: Vendor;
  private readonly meanings = new Map<string, Meaning | 'ignore' | undefined>();
  private readonly questioned = new Set<string>();

  constructor(
    readonly findings: Findings,
    private readonly map: ColumnMap = new Map(),
  ) {}

  /** Without a vendor's own names, which are known only once the header is. */
  readonly columnOf = (header: string): Column | undefined => {
    const mapped = this.map.get(simplify(header));
    return mapped === 'ignore' ? undefined : (mapped ?? meaningOf(header)?.column);
  };

  meaningOf(header: string): Meaning | 'ignore' | undefined {
    if (this.meanings.has(header)) return this.meanings.get(header);
    const name = simplify(header);
    const own = this.vendor?.columns ?? {};
    const given = this.map.get(name) ?? (Object.hasOwn(own, name) ? own[name] : undefined);
    const meaning =
      given === 'ignore' ? given : given ? { column: given, rank: -1 } : meaningOf(header);
    if (this.meanings.size < MAX_REMEMBERED) {
      this.meanings.set(header, meaning);
      this.findings.noteColumn(header, typeof meaning === 'object' ? meaning.column : meaning);
    }
    return meaning;
  }

  make(row: number, entries: Entries): RawRow {
    const cells: RawRow['cells'] = {};
    const read: Partial<Record<Column, { header: string; rank: number }>> = {};
    for (const [header, given] of entries) {
      const meaning = this.meaningOf(header);
      const cell =
        typeof given === 'string' && this.vendor?.placeholder?.test(given) ? undefined : given;
      if (!meaning) this.question(row, header, cell, entries);
      if (typeof meaning !== 'object' || cell === undefined) continue;
      const { column, rank } = meaning;
      if (isStatus(column)) {
        if (isBlank(cell)) continue;
        const status = this.readStatus(row, header, column, cell);
        if (typeof status === 'string' || (cells.enabled ?? true) === true) cells.enabled = status;
        continue;
      }
      const rival = read[column];
      if (rival && !this.outranks(row, column, { header, rank }, rival)) continue;
      read[column] = { header, rank };
      cells[column] = cell;
    }
    const warn = (message: string): void => this.findings.warn(message, row);
    return { row, cells: withNames(withNamedHash(cells), warn) };
  }

  /** Whether the cell leaves the user enabled, or what is wrong with it. */
  private readStatus(row: number, header: string, column: Column, cell: unknown): boolean | string {
    const isEnabled = readEnabled(column, cell);
    if (column !== 'accountExpires')
      return (
        isEnabled ??
        `must be true or false, yes or no, or 1 or 0; if ${quoted(header)} is no status, ${advice(header)}`
      );
    if (isEnabled && readAccountEnd(cell) !== Infinity)
      this.findings.warn(
        'The account has an end date, which was not imported. Disable the user on that day.',
        row,
      );
    return (
      isEnabled ??
      `has an end date in ${quoted(header)} that is not in Active Directory's format; disable the users whose date has passed, and ${advice(header)}`
    );
  }

  private outranks(
    row: number,
    column: Column,
    one: { header: string; rank: number },
    other: { header: string; rank: number },
  ): boolean {
    const [better, worse] = one.rank < other.rank ? [one, other] : [other, one];
    const both = `${quoted(better.header)} and ${quoted(worse.header)}`;
    const isTie = one.rank === other.rank && (better.rank < 0 || !isSupplementary(column));
    if (isTie || (column.startsWith('password') && better.rank >= 0)) {
      throw new ImportRefused([
        {
          row,
          field: column,
          message: `has two columns, ${both}; rename or remove one, or ${advice(worse.header)}`,
        },
      ]);
    }
    this.findings.warn(`Of ${both}, the first was taken as ${column}.`);
    return better === one;
  }

  private question(row: number, header: string, cell: unknown, entries: Entries): void {
    if (this.questioned.has(header)) return;
    const suspicion = suspicionOf(header, cell, entries);
    const isEnd = namesAnEnd(header);
    if (!suspicion && !isEnd) return;
    this.questioned.add(header);
    const message = isEnd
      ? `has an end date in the column ${quoted(header)}; write it beside the role, as NAME (until 2030-01-31T17:00:00Z), or remove the column`
      : `seems to have ${suspicion} in the column ${quoted(header)}; map it to a field, or ${advice(header)}`;
    this.findings.fault(row, 'file', message);
  }
}

function quoted(header: string): string {
  return `"${header.trim().slice(0, 60)}"`;
}

function advice(header: string): string {
  return `pass it over with --map ${quoted(`${header.trim().slice(0, 50)}=ignore`)}`;
}
