import { createReadStream } from 'node:fs';
import { dirname } from 'node:path';
import { type Fault, faultsOf, fieldOf, Refusal } from '@rolebook/directory';
import { configDocument, type ListName } from '../model/document.js';
import { ConfigRefused, type LineFault, mayBeQuoted } from './config-refused.js';
import type { ReadDocument } from './read-document.js';
import { bytesOf, decode } from './read-text.js';
import { resolveSecrets, type SecretSources } from './secrets.js';

/** A document in YAML or JSON, which knows the line of each field. */
export class ConfigFile {
  private constructor(
    private readonly name: string,
    private readonly document: ReadDocument,
  ) {}

  /** Without `sources`, a reference to a secret is a fault. */
  static async read(name: string, bytes: Buffer, sources?: SecretSources): Promise<ConfigFile> {
    const text = await decode(name, bytes);
    const { readDocument } = await import('./read-document.js');
    const file = new ConfigFile(name, await readDocument(name, text));
    const { input } = file.document;
    const faults = await resolveSecrets(input, sources);
    if (faults.length > 0) throw file.refusal([...faults, ...faultsOf(configDocument, input)]);
    return file;
  }

  /** For an operator, whose file may name secrets. The path `-` is standard input. */
  static async open(path: string, environment: SecretSources['environment']): Promise<ConfigFile> {
    const isPiped = path === '-';
    const bytes = await bytesOf(isPiped ? process.stdin : createReadStream(path)).catch(
      ({ code }: NodeJS.ErrnoException) => {
        throw new Error(
          code === 'ENOENT' || code === 'EISDIR'
            ? `There is no file at ${path}.`
            : `The file ${path} cannot be read (${code}).`,
        );
      },
    );
    return ConfigFile.read(isPiped ? 'stdin' : path, bytes, { environment, folder: dirname(path) });
  }

  /** Gives the work the file's content, and adds the lines to the faults that it finds. */
  async use<T>(work: (input: unknown, mayBeCutOff?: ListName) => Promise<T>): Promise<T> {
    try {
      return await work(this.document.input, this.document.mayBeCutOff);
    } catch (error) {
      if (!(error instanceof Refusal) || error.faults.length === 0) throw error;
      throw this.refusal(error.faults, error);
    }
  }

  private refusal(faults: readonly Fault[], found?: Refusal): ConfigRefused {
    return new ConfigRefused(
      this.name,
      faults.map((fault) => this.locate(fault)),
      found,
    );
  }

  private locate({ field, reason }: Fault): LineFault {
    const { line, path } = this.document.places.find(this.document.input, field);
    if (reason.code !== 'unknown-field' || mayBeQuoted(String(path.at(-1))))
      return { line, field, reason };
    return { line, field: fieldOf(path.slice(0, -1)), reason: { code: 'unknown-key' } };
  }
}
