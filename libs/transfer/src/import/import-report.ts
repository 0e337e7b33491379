import { type Fault, type Phrase, type Reason, Refusal } from '@rolebook/directory';

export interface ImportReport {
  created: number;
  updated: number;
  skipped: number;
  format: string;
  /** Of the created and updated users. */
  disabled: number;
  withoutPassword: number;
  /** They hold USER neither directly nor through another role. */
  withoutUserRole: number;
  /** The usernames of those who hold ADMIN. A group named "Admin" is enough for that. */
  admins: string[];
  warnings: string[];
}

const NAMED_ADMINS = 10;

/** The report's warnings, for a person: with sentences about who is an admin, and who lacks USER. */
export function warningsToShow({ warnings, admins, withoutUserRole }: ImportReport): string[] {
  const named =
    admins.slice(0, NAMED_ADMINS).join(', ') + (admins.length > NAMED_ADMINS ? ' and others' : '');
  const aboutAdmins = `${usersWho(admins.length, 'hold')} the role ADMIN, and so can change everything: ${named}.`;
  const aboutUser = `${usersWho(withoutUserRole, 'lack')} the role USER, because they have other roles instead. That matters only if you open an application to USER alone.`;
  return [
    ...(admins.length > 0 ? [aboutAdmins] : []),
    ...warnings,
    ...(withoutUserRole > 0 ? [aboutUser] : []),
  ];
}

function usersWho(count: number, verb: string): string {
  return count === 1 ? `1 user ${verb}s` : `${count.toLocaleString('en')} users ${verb}`;
}

export interface RowFault extends Fault {
  /** The line of the file or, in JSON, the place in the array. Both count from 1. */
  row: number;
}

const MAX_FAULTS = 200_000;
const MAX_WARNINGS = 100;
const MAX_COLUMNS = 200;

export class ImportRefused extends Refusal {
  declare readonly faults: readonly RowFault[];

  /** The count of the faults, for a report that lists them all. */
  readonly summary: Phrase;

  constructor(faults: readonly RowFault[]) {
    const total = {
      variant: faults.length >= MAX_FAULTS ? 'capped' : 'exact',
      count: faults.length,
    } as const;
    const first = { row: faults[0]?.row ?? 1, faults: faults.slice(0, 1) };
    super('invalid', { code: 'import-refused', ...total, ...first }, faults);
    this.summary = { code: 'import-summary', ...total };
  }

  /** For a fault that keeps the rest of the file from being read. */
  static ofFile(reason: Reason, row = 1): ImportRefused {
    return new ImportRefused([{ row, field: 'file', reason }]);
  }
}

/** What one reading of a file has to say about it. */
export class Findings {
  format = '';
  /** What each of the file's columns was taken for. */
  readonly columns = new Map<string, string | undefined>();
  private readonly faults: RowFault[] = [];
  private readonly warnings = new Map<string, { row?: number; count: number }>();

  fault(row: number, field: string, reason: Reason): void {
    this.faults.push({ row, field, reason });
    if (this.faults.length >= MAX_FAULTS) this.refuseIfFaulty();
  }

  /** The same warning for many rows is given once. */
  warn(message: string, row?: number): void {
    const known = this.warnings.get(message);
    if (known) known.count++;
    else if (this.warnings.size < MAX_WARNINGS) this.warnings.set(message, { row, count: 1 });
  }

  noteColumn(header: string, field: string | undefined): void {
    if (header.trim() && this.columns.size < MAX_COLUMNS) this.columns.set(header.trim(), field);
  }

  refuseIfFaulty(): void {
    if (this.faults.length > 0)
      throw new ImportRefused(this.faults.toSorted((a, b) => a.row - b.row));
  }

  warningTexts(): string[] {
    const unknown = [...this.columns]
      .filter(([, field]) => !field)
      .map(([header]) => `"${header.slice(0, 60)}"`);
    const ignored =
      unknown.length === 1
        ? `The column ${unknown[0]} is not known and was ignored.`
        : `The columns ${unknown.join(', ')} are not known and were ignored.`;
    const others = [...this.warnings].map(([message, { row, count }]) =>
      row === undefined
        ? message
        : `Row ${row}${count > 1 ? ` and ${count - 1} more` : ''}: ${message}`,
    );
    return unknown.length > 0 ? [ignored, ...others] : others;
  }
}
