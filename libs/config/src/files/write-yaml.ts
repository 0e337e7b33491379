import { END_MARK, END_PROMISE } from './end-mark.js';

export async function toYaml(value: object): Promise<string> {
  const { stringify } = await import('yaml');
  // Tools that read YAML 1.1 would take a bare `no` for false.
  return stringify(value, { aliasDuplicateObjects: false, compat: 'yaml-1.1', lineWidth: 0 });
}

export async function toConfigFile(document: object): Promise<string> {
  const comment = `${END_PROMISE}. Rolebook refuses a copy that is cut off before it.`;
  return `${comment}\n${await toYaml(document)}${END_MARK}\n`;
}
