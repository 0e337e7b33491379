import { randomUUID } from 'node:crypto';
import { createReadStream, existsSync } from 'node:fs';
import { open, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { Refusal } from '@rolebook/directory';

interface FileKind {
  name: 'backup' | 'export';
  /** How every file of the kind begins. */
  signature: string;
}

/** An owner-only file that is either whole and on disk, or not there at all. */
export class OutputFile {
  private constructor(
    private readonly path: string,
    /** Whether an earlier file of the kind would be lost. */
    readonly replacesEarlier: boolean,
  ) {}

  /** Replaces only a file of the same kind, so that a slip cannot overwrite the database itself. */
  static async at(path: string, { name, signature }: FileKind): Promise<OutputFile> {
    if (!existsSync(dirname(path)))
      throw new Refusal('conflict', { code: 'no-such-folder', path: dirname(path) });
    if (!existsSync(path)) return new OutputFile(path, false);
    if (await isEmptyOrBeginsWith(path, Buffer.from(signature)))
      return new OutputFile(await realpath(path), (await stat(path)).size > 0);
    throw new Refusal('conflict', { code: 'file-in-the-way', variant: name, path });
  }

  async write(content: AsyncIterable<string>): Promise<void> {
    const draft = `${this.path}.${randomUUID().slice(0, 8)}.partial`;
    const file = await open(draft, 'wx', 0o600);
    try {
      await writeFile(file, content);
      await file.sync();
      await rename(draft, this.path);
    } finally {
      await file.close();
      await rm(draft, { force: true });
    }
    // Windows cannot open a directory, and needs no flush of it.
    if (process.platform === 'win32') return;
    const directory = await open(dirname(this.path));
    await directory.sync().finally(() => directory.close());
  }
}

async function isEmptyOrBeginsWith(path: string, signature: Buffer): Promise<boolean> {
  if (!(await stat(path)).isFile()) return false;
  const start = await buffer(createReadStream(path, { end: signature.length - 1 }));
  return start.length === 0 || start.equals(signature);
}
