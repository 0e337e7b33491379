import { compileFunction } from 'node:vm';

export type RecordMaker = (row: unknown[]) => object;

/**
 * Turns a statement's rows into objects. It compiles an object literal, as mysql2 does, which is
 * several times quicker than the driver's C++ or a loop over the names.
 */
export function recordMakerFor(columns: readonly { name: string }[]): RecordMaker {
  const members = columns.map(({ name }, n) => `${JSON.stringify(name)}: row[${n}]`);
  return compileFunction(`return { ${members.join()} };`, ['row']) as RecordMaker;
}
