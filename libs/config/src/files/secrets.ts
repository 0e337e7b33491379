import { createReadStream } from 'node:fs';
import { resolve } from 'node:path';
import type { Fault, Reason } from '@rolebook/directory';
import { z } from 'zod';
import { isRecord } from './places.js';
import { bytesOf, decode } from './read-text.js';

/** Where a file's secrets may come from. A request has no such place. */
export interface SecretSources {
  environment: Readonly<Record<string, string | undefined>>;
  /** Where a relative path starts. */
  folder: string;
}

export const secretReference = z.union([
  z.strictObject({ env: z.string().min(1).describe('The name of an environment variable.') }),
  z.strictObject({ file: z.string().min(1).describe('A path, relative to this file.') }),
]);

/** Puts each secret in place of its reference, and takes out a reference that is at fault. */
export async function resolveSecrets(input: unknown, sources?: SecretSources): Promise<Fault[]> {
  const faults: Fault[] = [];
  for (const list of ['applications', 'providers']) {
    const items: unknown = isRecord(input) && input[list];
    for (const [index, item] of Array.isArray(items) ? items.entries() : []) {
      if (!isRecord(item) || !isReference(item.clientSecret)) continue;
      const secret = await secretOf(item.clientSecret, sources);
      item.clientSecret = typeof secret === 'string' ? secret : undefined;
      if (typeof secret !== 'string')
        faults.push({ field: `${list}[${index}].clientSecret`, reason: secret });
    }
  }
  return faults;
}

/** Whoever writes `${NAME}` means a variable, and must not get that text as their secret. */
function isReference(value: unknown): boolean {
  return isRecord(value) || (typeof value === 'string' && /^\$\{.*\}$/.test(value));
}

/** No reason quotes the name or the path, since someone may have put the secret itself there. */
async function secretOf(value: unknown, sources?: SecretSources): Promise<string | Reason> {
  const { data: reference } = secretReference.safeParse(value);
  if (!reference) return { code: 'invalid-secret-reference' };
  if (!sources) return { code: 'secret-reference-in-request' };
  if ('env' in reference) {
    const secret = sources.environment[reference.env];
    return (typeof secret === 'string' && secret) || { code: 'missing-secret', variant: 'env' };
  }
  try {
    const path = resolve(sources.folder, reference.file);
    const text = await decode(path, await bytesOf(createReadStream(path)));
    return text.replace(/\n$/, '') || { code: 'missing-secret', variant: 'empty' };
  } catch {
    return { code: 'missing-secret', variant: 'unreadable' };
  }
}
