import { AdminRecovery } from '@rolebook/credentials';
import { parse } from '@rolebook/directory';
import {
  type ImportOptions,
  importOptions,
  ImportService,
  warningsToShow,
} from '@rolebook/transfer';
import type { Command } from 'commander';
import { OPERATOR, type SchemaPolicy, withDirectory } from '../open-directory.js';
import { openFile } from '../open-file.js';
import { withProgressBar } from '../progress-bar.js';
import { credentialLines, report } from '../report.js';

export default async function importFile(
  command: Command,
  path: string,
  options: ImportOptions,
): Promise<void> {
  parse(importOptions.pick({ map: true }), { map: options.map });
  const file = await openFile(path);
  const schema: SchemaPolicy = options.dryRun
    ? { ifMissing: 'use-scratch', ifOlder: 'refuse' }
    : { ifMissing: 'create', ifOlder: 'migrate' };
  await withDirectory(schema, async (app) => {
    const admins = app.get(AdminRecovery);
    // The server makes its first admin only on a database with no users, which this no longer is.
    const needsAdmin = (await admins.isNew()) && !options.dryRun;
    const { report: facts } = await withProgressBar((progress) =>
      app.get(ImportService).import(OPERATOR, file, options, { progress }),
    );
    const firstAdmin = needsAdmin ? await admins.createFirst() : undefined;
    if (needsAdmin && !firstAdmin) {
      facts.warnings.push(
        "The file has the first admin's username, so none was created. If no one has ADMIN, run rolebook reset-admin.",
      );
    }
    const counts = `${facts.created} created, ${facts.updated} updated, ${facts.skipped} skipped.`;
    report(command, { ...facts, firstAdmin }, [
      ...warningsToShow(facts).map((warning) => `Warning: ${warning}`),
      `Read as ${facts.format}: ${facts.disabled} disabled, ${facts.withoutPassword} with no password.`,
      options.dryRun ? `Dry run, nothing written: ${counts}` : `Imported: ${counts}`,
      ...(firstAdmin ? ['The first admin was created.', ...credentialLines(firstAdmin)] : []),
    ]);
  });
}
