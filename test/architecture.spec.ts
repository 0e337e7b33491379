import { readdirSync, readFileSync } from 'node:fs';

/** What each project may import of the others. */
const ALLOWED = {
  'libs/settings': [],
  'libs/passwords': [],
  'libs/hypermedia': [],
  'libs/database': ['settings'],
  'libs/directory': ['database', 'passwords', 'settings'],
  'libs/transfer': ['database', 'directory', 'passwords'],
  'apps/server': ['database', 'directory', 'hypermedia', 'passwords', 'settings', 'transfer'],
  'apps/cli': ['database', 'directory', 'server', 'settings', 'transfer'],
};

function importsOf(project) {
  return readdirSync(project, { recursive: true })
    .filter((file) => /(?<!\.spec)\.tsx?$/.test(file))
    .flatMap((file) => [
      ...readFileSync(`${project}/${file}`, 'utf8').matchAll(/(?:from |import\()'([^']+)'/g),
    ])
    .map(([, name]) => name);
}

test.each(Object.entries(ALLOWED))('%s depends on %j and no other project', (project, allowed) => {
  const imports = importsOf(project);
  const projects = imports
    .filter((name) => name.startsWith('@rolebook/'))
    .map((name) => name.slice('@rolebook/'.length));
  expect([...new Set(projects)].toSorted()).toEqual(allowed);
  expect(imports.filter((name) => name.includes('/src/'))).toEqual([]);
});

test.each(Object.keys(ALLOWED).filter((project) => project.startsWith('libs/')))(
  '%s knows no HTTP server',
  (project) => {
    expect(
      importsOf(project).filter((name) => /fastify|node:http|passport|swagger/.test(name)),
    ).toEqual([]);
  },
);

test('every setting is in the template and in the manual', () => {
  const names = readFileSync('libs/settings/src/environment.schema.ts', 'utf8').match(
    /(?<=^ {4})[A-Z_]+(?=:)/gm,
  );
  expect(names).toContain('DATABASE_URL');
  for (const file of ['.env.example', 'docs/configuration.md']) {
    expect(names.filter((name) => !readFileSync(file, 'utf8').includes(name))).toEqual([]);
  }
});
