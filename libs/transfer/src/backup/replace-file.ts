import { randomUUID } from 'node:crypto';
import { open, rename, rm, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';

/** Writes an owner-only file that is either whole and on disk, or not there at all. */
export async function replaceFile(path: string, content: AsyncIterable<string>): Promise<void> {
  const draft = `${path}.${randomUUID().slice(0, 8)}.partial`;
  const file = await open(draft, 'wx', 0o600);
  try {
    await writeFile(file, content);
    await file.sync();
    await rename(draft, path);
  } finally {
    await file.close();
    await rm(draft, { force: true });
  }
  // Windows cannot open a directory, and needs no flush of it.
  if (process.platform === 'win32') return;
  const directory = await open(dirname(path));
  await directory.sync().finally(() => directory.close());
}
