import { Injectable } from '@nestjs/common';
import { PasswordLinksService } from '@rolebook/credentials';
import { Database, type Transaction } from '@rolebook/database';
import {
  type Actor,
  AuditTrail,
  enforce,
  type FreshActor,
  policy,
  RoleCatalogCache,
  RoleResolver,
  RoleWriter,
  type User,
  UserEditor,
  UserReader,
  withFreshActor,
} from '@rolebook/directory';
import { Passwords } from '@rolebook/passwords';
import { type Progress, type Source, tracked } from '../source.js';
import { type ImportLimits, requireWithin } from './import-limits.js';
import type { ImportOptions } from './import-options.js';
import { Findings, type ImportReport } from './import-report.js';
import { type ImportRow, importRowOf } from './import-row.js';
import { ImportRun } from './import-run.js';
import { PlainPasswords } from './plain-passwords.js';
import { type ColumnMap, parseColumnMap } from './reading/column-map.js';
import { type Encoding, encodingOf } from './reading/decoding.js';
import { readRows } from './reading/read-rows.js';

export interface ImportResult {
  report: ImportReport;
  sample: User[];
  /** The ids of the new users who are enabled and have no password. */
  invitable: number[];
}

/** Gets what each of the file's columns is taken for, also if the file is then refused. */
type ColumnsListener = (columns: ReadonlyMap<string, string | undefined>) => void;

interface Job {
  source: Source;
  encoding: Encoding;
  map?: ColumnMap;
  onColumns?: ColumnsListener;
  options: ImportOptions;
  plain: PlainPasswords;
}

const BATCH_SIZE = 500;

/** Rolls back a run that came upon plain passwords. */
class HashesMissing extends Error {}

@Injectable()
export class ImportService {
  constructor(
    private readonly database: Database,
    private readonly catalogs: RoleCatalogCache,
    private readonly reader: UserReader,
    private readonly editor: UserEditor,
    private readonly roleWriter: RoleWriter,
    private readonly audit: AuditTrail,
    private readonly passwords: Passwords,
    private readonly links: PasswordLinksService,
  ) {}

  /**
   * All or nothing. A file with plain passwords is run twice, and they are hashed in between:
   * so its faults are reported at once, and the write lock is not held while hashing.
   */
  async import(
    caller: Actor,
    file: Source,
    options: ImportOptions,
    {
      limits,
      progress,
      onColumns,
    }: { limits?: ImportLimits; progress?: Progress; onColumns?: ColumnsListener } = {},
  ): Promise<ImportResult> {
    enforce(policy.administer(caller));
    const encoding = await encodingOf(file, options.encoding);
    const map = parseColumnMap(options.map ?? '');
    if (limits) await requireWithin(limits, readRows(file, encoding, watched(onColumns), map));
    const source = tracked(file, (share) =>
      progress?.(options.dryRun ? 'Checking' : 'Importing', share),
    );
    const job = {
      source,
      encoding,
      map,
      onColumns,
      options,
      plain: new PlainPasswords(this.passwords),
    };
    const work = withFreshActor(caller, (tx, actor) => this.run(tx, actor, job));
    if (options.dryRun) return this.database.dryRun(work);
    for (;;) {
      try {
        return await this.database.writeMany(file.size, work);
      } catch (error) {
        if (!(error instanceof HashesMissing)) throw error;
        await job.plain.hashPending((share) => progress?.('Hashing passwords', share));
      }
    }
  }

  private async run(
    tx: Transaction,
    actor: FreshActor,
    { source, encoding, map, onColumns, options, plain }: Job,
  ): Promise<ImportResult> {
    enforce(policy.administer(actor));
    const findings = watched(onColumns);
    if (encoding === 'windows-1252' && !options.encoding) {
      findings.warn(
        'The file is not UTF-8, so it was read as Windows-1252. Check the names with accents.',
      );
    }
    const resolver = new RoleResolver(await this.catalogs.within(tx), tx, actor);
    const { reader, editor, roleWriter, links } = this;
    const run = new ImportRun({
      tx,
      actor,
      options,
      findings,
      resolver,
      reader,
      editor,
      roleWriter,
      plain,
      links,
    });
    const batch: ImportRow[] = [];
    for await (const raw of readRows(source, encoding, findings, map)) {
      const row = importRowOf(raw, findings, options.skipUnknownHashes);
      if (row && batch.push(row) === BATCH_SIZE) await run.add(batch.splice(0));
    }
    await run.add(batch);
    findings.refuseIfFaulty();

    if (plain.hasPending) throw new HashesMissing();
    const { counts, states, sample, invitable } = run.tally;
    if (!tx.isDryRun) await this.audit.recordOperation(tx, actor, 'directory.imported', counts);
    return {
      report: {
        ...counts,
        format: findings.format,
        ...states,
        warnings: findings.warningTexts(),
      },
      sample,
      invitable,
    };
  }
}

function watched(onColumns: ColumnsListener | undefined): Findings {
  const findings = new Findings();
  onColumns?.(findings.columns);
  return findings;
}
