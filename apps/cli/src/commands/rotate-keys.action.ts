import { SigningKeys } from '@rolebook/applications';
import { formatIso } from '@rolebook/directory';
import type { Command } from 'commander';
import { OPERATOR, withDirectory } from '../open-directory.js';
import { report } from '../report.js';

export default async function rotateKeys(
  command: Command,
  options: { revoke?: true },
): Promise<void> {
  const oldKeyPublishedUntil = formatIso(
    await withDirectory({ ifMissing: 'refuse', ifOlder: 'migrate' }, (app) =>
      app.get(SigningKeys).rotate(OPERATOR, options),
    ),
  );
  const fate = options.revoke
    ? 'All earlier keys are deleted.'
    : `The old one is published until ${oldKeyPublishedUntil}.`;
  report(command, { oldKeyPublishedUntil }, [`A new key signs ID tokens. ${fate}`]);
}
