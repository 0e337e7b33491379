// YAML that is cut off at the end of a line is still valid. An export therefore says how it ends.

export const END_MARK = '...';
export const END_PROMISE = `# This file ends with the line "${END_MARK}"`;

export function promisesEnd(text: string): boolean {
  return text.startsWith(END_PROMISE) || text.includes(`\n${END_PROMISE}`);
}
