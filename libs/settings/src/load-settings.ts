import { existsSync, readFileSync } from 'node:fs';
import { parseEnv } from 'node:util';
import { environmentSchema } from './environment.schema.js';
import type { Settings } from './settings.js';

type Environment = Record<string, string | undefined>;

const SECRETS = [
  'DATABASE_URL',
  'ADMIN_USERNAME',
  'ADMIN_PASSWORD',
  'ENCRYPTION_KEY',
  'ENCRYPTION_KEY_FALLBACK',
  'SMTP_URL',
];

/** Names the setting and never repeats its value, which may be a secret. */
export class InvalidSetting extends Error {
  constructor(name: string, problem: string) {
    super(`${name} ${problem}.`);
  }
}

/** The environment wins over the file, and an empty value counts as unset. */
export function loadSettings(environment: Environment = process.env, file = '.env'): Settings {
  const fromFile = readEnvFile(file);
  const result = environmentSchema.safeParse({ ...valuesOf(fromFile), ...valuesOf(environment) });
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  throw new InvalidSetting(String(issue?.path[0]), String(issue?.message));
}

/** Every variable, also those that are no settings, by the same rules. */
export function loadEnvironment(): Environment {
  return { ...filled(readEnvFile('.env')), ...filled(process.env) };
}

function readEnvFile(file: string): Environment {
  return existsSync(file) ? { ...parseEnv(readFileSync(file, 'utf8').replace(/^\uFEFF/, '')) } : {};
}

function filled(source: Environment): Environment {
  return Object.fromEntries(Object.entries(source).filter(([, value]) => value));
}

function valuesOf(source: Environment): Environment {
  const values = filled(source);
  for (const name of SECRETS) {
    const path = values[`${name}_FILE`];
    if (!path) continue;
    if (values[name]) throw new InvalidSetting(`${name}_FILE`, `cannot be set beside ${name}`);
    values[name] = readSettingFile(`${name}_FILE`, path);
  }
  return values;
}

export function readSettingFile(name: string, path: string): string {
  try {
    return readFileSync(path, 'utf8').replace(/\r?\n$/, '');
  } catch {
    throw new InvalidSetting(name, `names a file that cannot be read: ${path}`);
  }
}
