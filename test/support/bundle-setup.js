// Loading its modules takes most of Rolebook's start, and Node 20 cannot cache that work. So the
// end-to-end suites run `dist` joined into one script, with V8's compiled code beside it.
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { BIN, bundledProgram } from './programs.js';
import { launch, whileRunning } from './processes.js';

/** These load binaries or threads from their own folders. */
const UNBUNDLED = ['@node-rs/argon2', 'bcrypt', 'piscina'];
/** Nest names these, and would load them for features that Rolebook does not use. */
const NOT_INSTALLED = [
  '@fastify/multipart',
  '@fastify/static',
  '@fastify/view',
  '@nestjs/microservices',
  '@nestjs/platform-express',
  '@nestjs/websockets',
  'class-validator',
];

const ADMIN_PASSWORD = 'correct horse';
const WARM_UP = [
  ['/roles', { name: 'TEAM' }],
  ['/users', { username: 'ann', roles: ['TEAM'] }],
  ['/users'],
  ['/audit'],
];

export default async function setUp() {
  // Several projects of one run share it.
  if (process.env.TEST_BUNDLE) return;
  const folder = (process.env.TEST_BUNDLE = mkdtempSync(join(tmpdir(), 'rolebook-bundle-')));
  writeFileSync(join(folder, 'bundle.js'), await bundle());
  await cacheCompiledCode(folder);
}

/** The command as an async function of `require`, since V8 caches scripts but not modules. */
async function bundle() {
  const { outputFiles } = await build({
    entryPoints: [BIN],
    bundle: true,
    platform: 'node',
    format: 'esm',
    external: NOT_INSTALLED,
    supported: { 'dynamic-import': false },
    keepNames: true,
    minifyWhitespace: true,
    lineLimit: 200,
    legalComments: 'none',
    write: false,
    plugins: [{ name: 'script', setup: withoutModuleSyntax }],
  });
  const code = outputFiles[0].text.replace(/^#!.*/, '');
  return `(async (require) => {'use strict';${toAscii(code)}})`;
}

/** ASCII is read without decoding. esbuild has escaped everything but regular expressions. */
function toAscii(code) {
  return code.replace(
    /[\x80-\uffff]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** A script has no `import` and no `import.meta`. */
function withoutModuleSyntax(plugin) {
  plugin.onResolve({ filter: /^[^./]/ }, ({ path, kind }) => {
    if (!isBuiltin(path) && !UNBUNDLED.includes(path)) return undefined;
    return kind === 'import-statement' ? { path, namespace: 'require' } : { path, external: true };
  });
  plugin.onLoad({ filter: /./, namespace: 'require' }, ({ path }) => ({
    contents: `module.exports = require('${path}');`,
  }));
  // With a `require` of its own, @nestjs/typeorm would load a second TypeORM from the disk.
  plugin.onLoad({ filter: /typeorm-compat\.js$/ }, ({ path }) => ({
    contents: readFileSync(path, 'utf8').replace(/^const require = .*/m, ''),
  }));
  plugin.onLoad({ filter: /\.m?js$/ }, ({ path }) => ({
    contents: readFileSync(path, 'utf8').replaceAll('import.meta.url', () =>
      JSON.stringify(pathToFileURL(path)),
    ),
  }));
}

/** V8 compiles a function at its first call, so the cache is taken from a server that has worked. */
async function cacheCompiledCode(cwd) {
  const [node, ...args] = bundledProgram(cwd);
  const run = launch(node, [...args, 'serve'], { cwd, env: { PORT: '0', ADMIN_PASSWORD } });
  try {
    const [, url] = await whileRunning(run, 'the server to listen', () =>
      /listening on (\S+)\n/.exec(run.stdout),
    );
    const headers = {
      authorization: `Basic ${btoa(`admin:${ADMIN_PASSWORD}`)}`,
      'content-type': 'application/json',
    };
    for (const [path, body] of WARM_UP)
      await fetch(url + path, {
        method: body ? 'POST' : 'GET',
        headers,
        body: JSON.stringify(body),
      });
  } finally {
    await run.stop();
  }
}
