import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

/** What each project may import of the others. */
const ALLOWED = {
  'libs/settings': [],
  'libs/passwords': [],
  'libs/hooks': [],
  'libs/hypermedia': [],
  'libs/languages': [],
  'libs/ldap': [],
  'libs/scim': [],
  'libs/database': ['hooks', 'settings'],
  'libs/mail': ['database', 'hooks', 'languages', 'settings'],
  'libs/directory': ['database', 'hooks', 'languages', 'passwords', 'settings'],
  'libs/appearance': ['database', 'directory'],
  'libs/credentials': [
    'appearance',
    'database',
    'directory',
    'hooks',
    'languages',
    'mail',
    'passwords',
    'settings',
  ],
  'libs/applications': ['credentials', 'database', 'directory', 'passwords', 'settings'],
  'libs/providers': ['credentials', 'database', 'directory', 'passwords', 'settings'],
  'libs/config': ['applications', 'database', 'directory', 'providers', 'transfer'],
  'libs/requests': ['appearance', 'database', 'directory', 'languages', 'mail', 'settings'],
  'libs/transfer': ['credentials', 'database', 'directory', 'passwords'],
  'libs/web': [
    'appearance',
    'database',
    'directory',
    'hypermedia',
    'languages',
    'passwords',
    'settings',
  ],
  'apps/server': [
    'appearance',
    'applications',
    'config',
    'credentials',
    'database',
    'directory',
    'hooks',
    'hypermedia',
    'languages',
    'ldap',
    'mail',
    'passwords',
    'providers',
    'requests',
    'scim',
    'settings',
    'transfer',
    'web',
  ],
  'apps/cli': [
    'applications',
    'config',
    'credentials',
    'database',
    'directory',
    'providers',
    'requests',
    'server',
    'settings',
    'transfer',
  ],
};
const PROJECTS = ['apps', 'libs'].flatMap((top) =>
  readdirSync(top).map((name) => `${top}/${name}`),
);

/** Each import of a project's source, as the file below `src` and the name that it imports. */
function importsIn(project) {
  return readdirSync(`${project}/src`, { recursive: true, encoding: 'utf8' })
    .filter((file) => /(?<!\.spec)\.tsx?$/.test(file))
    .flatMap((file) =>
      [
        ...readFileSync(`${project}/src/${file}`, 'utf8').matchAll(/(?:from |import\()'([^']+)'/g),
      ].map(([, name]) => ({ file, name })),
    );
}

const importsOf = (project) => importsIn(project).map(({ name }) => name);

/** The paths that lead from a node back to itself. */
function circlesIn(edges, path = []) {
  const next = new Set(
    edges.flatMap(([from, to]) => (path.length === 0 ? [from] : from === path.at(-1) ? [to] : [])),
  );
  return [...next].flatMap((node) => {
    if (node === path[0]) return [[...path, node].join(' → ')];
    return path.includes(node) ? [] : circlesIn(edges, [...path, node]);
  });
}

test('a circle of imports is found, however long', () => {
  const edges = [
    ['a', 'b'],
    ['b', 'c'],
    ['a', 'c'],
  ];
  expect(circlesIn(edges)).toEqual([]);
  expect(circlesIn([...edges, ['c', 'a']])).toContain('a → b → c → a');
});

test('the projects import each other one way', () => {
  expect(Object.keys(ALLOWED).toSorted()).toEqual(PROJECTS);
  const edges = Object.entries(ALLOWED).flatMap(([project, names]) =>
    names.map((name) => [basename(project), name]),
  );
  expect(circlesIn(edges)).toEqual([]);
});

/** The circles among the folders directly in `root`. A file there counts as a folder of its own. */
function circlesBelow(project, root = '') {
  const folderOf = (path) =>
    path
      .slice(root.length)
      .split('/')[0]
      .replace(/\.[jt]sx?$/, '');
  const edges = importsIn(project)
    .filter(({ name }) => name.startsWith('.'))
    .map(({ file, name }) => [file, join(dirname(file), name)])
    .filter((paths) => paths.every((path) => path.startsWith(root)))
    .map((paths) => paths.map(folderOf))
    .filter(([from, to]) => from !== to);
  return circlesIn(edges);
}

test.each(PROJECTS)('the folders of %s import each other one way', (project) => {
  expect(circlesBelow(project)).toEqual([]);
});

test.each(['applications', 'connections', 'governance', 'sign-in', 'site'])(
  'the features of the area %s import each other one way',
  (area) => {
    expect(circlesBelow('apps/server', `${area}/`)).toEqual([]);
  },
);

test('only the settings and the database are global modules', () => {
  const globals = PROJECTS.filter((project) =>
    readdirSync(`${project}/src`, { recursive: true, encoding: 'utf8' })
      .filter((file) => file.endsWith('.module.ts'))
      .some((file) =>
        /@Global\(|global: true/.test(readFileSync(`${project}/src/${file}`, 'utf8')),
      ),
  );
  expect(globals).toEqual(['libs/database', 'libs/settings']);
});

test.each(Object.entries(ALLOWED))('%s depends on %j and no other project', (project, allowed) => {
  const imports = importsOf(project);
  const projects = imports
    .filter((name) => name.startsWith('@rolebook/'))
    .map((name) => name.slice('@rolebook/'.length));
  expect([...new Set(projects)].toSorted()).toEqual(allowed);
  expect(imports.filter((name) => name.includes('/src/'))).toEqual([]);
});

test.each(PROJECTS.filter((project) => project.startsWith('libs/') && project !== 'libs/web'))(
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
