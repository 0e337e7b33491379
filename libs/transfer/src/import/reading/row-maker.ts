import { explain, type Reason } from '@rolebook/directory';
import { type Findings, ImportRefused } from '../import-report.js';
import { attributesIn } from './attribute-cells.js';
import type { ColumnMap } from './column-map.js';
import {
  type Column,
  type Entries,
  isAttribute,
  isBlank,
  isSupplementary,
  type Meaning,
  meaningOf,
  namesAnEnd,
  RANKS,
  type RawRow,
  simplify,
} from './columns.js';
import { withNamedHash, withNames } from './derived-cells.js';
import { isStatus, readAccountEnd, readEnabled } from './statuses.js';
import { suspicionOf } from './unknown-columns.js';
import type { Vendor } from './vendors.js';

const MAX_REMEMBERED = 1000;

interface Taken extends Meaning {
  header: string;
}

/** Gives a file's columns their meaning, for every format. */
export class RowMaker {
  vendor?: Vendor;
  private readonly meanings = new Map<string, Meaning | 'ignore' | undefined>();
  private readonly questioned = new Set<string>();

  constructor(
    readonly findings: Findings,
    private readonly map: ColumnMap = new Map(),
  ) {}

  /**
   * The field that a header stands for. It ignores a vendor's own names, which are known only once
   * the header is.
   */
  readonly columnOf = (header: string): Column | undefined => {
    const mapped = this.map.get(simplify(header));
    return mapped === 'ignore' ? undefined : (mapped ?? meaningOf(header)?.column);
  };

  isMapped(header: string): boolean {
    return this.map.has(simplify(header));
  }

  meaningOf(header: string): Meaning | 'ignore' | undefined {
    if (this.meanings.has(header)) return this.meanings.get(header);
    const name = simplify(header);
    const own = this.vendor?.columns ?? {};
    const given = this.map.get(name) ?? (Object.hasOwn(own, name) ? own[name] : undefined);
    const rank = this.map.has(name) ? RANKS.mapped : RANKS.vendor;
    const meaning =
      given === 'ignore' ? given : given ? { column: given, rank } : meaningOf(header);
    if (this.meanings.size < MAX_REMEMBERED) {
      this.meanings.set(header, meaning);
      this.findings.noteColumn(header, typeof meaning === 'object' ? meaning.column : meaning);
    }
    return meaning;
  }

  make(row: number, entries: Entries): RawRow {
    const cells: RawRow['cells'] = {};
    // By the column in lower case, as the case of an attribute's name does not count.
    const taken = new Map<string, Taken>();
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
        if (typeof status === 'object' || (cells.enabled ?? true) === true) cells.enabled = status;
        continue;
      }
      const candidate = { header, column, rank };
      if (this.isLeftOut(row, candidate, cell)) continue;
      const rival = taken.get(column.toLowerCase());
      if (rival && !this.outranks(row, candidate, rival)) continue;
      if (rival) delete cells[rival.column];
      taken.set(column.toLowerCase(), candidate);
      cells[column] = cell;
    }
    const warn = (message: string): void => this.findings.warn(message, row);
    return { row, cells: withNames(withNamedHash(cells), warn) };
  }

  /** Whether the cell leaves the user enabled, or what is wrong with it. */
  private readStatus(row: number, header: string, column: Column, cell: unknown): boolean | Reason {
    const isEnabled = readEnabled(column, cell);
    if (column !== 'accountExpires')
      return (
        isEnabled ?? { code: 'invalid-status', column: quoted(header), mapping: ignoring(header) }
      );
    if (isEnabled && readAccountEnd(cell) !== Infinity)
      this.findings.warn(
        'The account has an end date, which was not imported. Disable the user on that day.',
        row,
      );
    return (
      isEnabled ?? {
        code: 'invalid-account-end',
        column: quoted(header),
        mapping: ignoring(header),
      }
    );
  }

  /** An attribute that no one asked for, and whose value cannot be stored, is only a warning. */
  private isLeftOut(row: number, taken: Taken, cell: unknown): boolean {
    if (!isAttribute(taken.column) || !isSupplementary(taken) || isBlank(cell)) return false;
    const [fault] = attributesIn([[taken.column, cell]]).faults;
    if (fault)
      this.findings.warn(
        `${quoted(taken.header)} was left out, as an attribute ${explain(fault.reason)}.`,
        row,
      );
    return fault !== undefined;
  }

  private outranks(row: number, one: Taken, other: Taken): boolean {
    const { column } = one;
    const [better, worse] = one.rank < other.rank ? [one, other] : [other, one];
    const both = `${quoted(better.header)} and ${quoted(worse.header)}`;
    const isTie = one.rank === other.rank && !isSupplementary(one);
    if (isTie || (column.startsWith('password') && better.rank >= 0)) {
      throw new ImportRefused([
        {
          row,
          field: column,
          reason: {
            code: 'two-columns',
            column: quoted(better.header),
            otherColumn: quoted(worse.header),
            mapping: ignoring(worse.header),
          },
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
    const column = quoted(header);
    const reason: Reason =
      suspicion && !isEnd
        ? { code: 'unmapped-column', variant: suspicion, column, mapping: ignoring(header) }
        : { code: 'end-date-column', column };
    this.findings.fault(row, 'file', reason);
  }
}

function quoted(header: string): string {
  return `"${header.trim().slice(0, 60)}"`;
}

/** The value of `--map` that ignores the column. */
function ignoring(header: string): string {
  return quoted(`${header.trim().slice(0, 50)}=ignore`);
}
