import { resolve } from 'node:path';
import ts from 'typescript';

const IN_NODE_20 = [
  "''.toWellFormed",
  "''.isWellFormed",
  '[].toSorted',
  '[].findLast',
  'new RegExp("").unicodeSets',
];
const ONLY_LATER = [
  'Map.groupBy',
  'Object.groupBy',
  'Promise.withResolvers',
  'Promise.try',
  'Array.fromAsync',
  'new ArrayBuffer(0).transfer',
  'new Set().union',
  '[].values().toArray',
  'RegExp.escape',
];

/** Checks them beside the whole source, since any package's types can bring in a later library. */
function refusedAmong(expressions) {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, resolve('.'));
  const probe = resolve('probe.ts');
  const text = expressions.map((expression) => `void ${expression};`).join('\n');
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => (path === probe ? text : ts.sys.readFile(path));
  const program = ts.createProgram([...fileNames, probe], options, host);
  return program
    .getSemanticDiagnostics(program.getSourceFile(probe))
    .map(({ file, start }) => expressions[file.getLineAndCharacterOfPosition(start).line]);
}

test('the type checker refuses what Node 20 lacks, and accepts what it has', () => {
  expect(refusedAmong([...IN_NODE_20, ...ONLY_LATER])).toEqual(ONLY_LATER);
});
