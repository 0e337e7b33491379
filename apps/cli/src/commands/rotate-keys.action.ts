import { SigningKeys } from '@rolebook/applications';
import { formatIso } from '@rolebook/directory';
import type { Command } from 'commander';
import { OPERATOR, withDirectory } from '../open-directory.js';
import { report } from '../report.js';

export default async function rotateKeys(command: Command): Promise<void> {
  const oldKeyPublishedUntil = formatIso(
    await withDirectory({ ifMissing: 'refuse', ifOlder: 'migrate' }, (app) =>
      app.get(SigningKeys).rotate(OPERATOR),
    ),
  );
  report(command, { oldKeyPublishedUntil }, [
    `A new key signs ID tokens. The old one is published until ${oldKeyPublishedUntil}.`,
  ]);
}
