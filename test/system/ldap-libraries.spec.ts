import { resolve } from 'node:path';
import { promisify } from 'node:util';
import LdapAuth from 'ldapauth-fork';
import { atEnd } from '../support/cleanup.js';
import { PASSWORD } from '../support/client.js';
import { PEOPLE, startLdapServer, userDn } from '../support/ldap.js';
import { succeed, until } from '../support/processes.js';
import { recipe } from '../support/proxies.js';

const ATTRIBUTES = {
  department: 'Research',
  manager: userDn('bob'),
  sshPublicKey: 'ssh-ed25519 AAAAC3NzaC1lZDI1NTE5 ann@example.com',
};

let run, ldapUrl, token;
beforeAll(async () => {
  let admin;
  ({ admin, run, ldapUrl } = await startLdapServer({
    NODE_OPTIONS: `--import=${resolve('test/support/idle-connections.js')}`,
  }));
  token = (await admin.create('/connections/ldap', { username: 'ldap-reader' })).secret;
  await admin.create('/roles', { name: 'Staff' });
  await admin.create('/roles', { name: 'Lead', includes: ['Staff'] });
  await admin.create('/roles', { name: 'Suspended' });
  await admin.enrol('ann', { email: 'ann@example.com', roles: ['Lead'], attributes: ATTRIBUTES });
  await admin.enrol('bob', { attributes: { shadowExpire: '20000' } });
  await admin.enrol('cat', { roles: ['Staff', 'Suspended'] });
});

/** The JSON that a script prints. Debian's modules are installed for Debian's own Python. */
async function python(input) {
  return JSON.parse(await succeed('/usr/bin/python3', ['-'], { input }));
}

test('Django, bound as the user, admits by the required group and refuses by the denied one', async () => {
  const outcomes = await python(`
${recipe('ldap.md', 'Django', { 'ldap://127.0.0.1:3389': ldapUrl })}
INSTALLED_APPS = ["django.contrib.auth", "django.contrib.contenttypes"]
DATABASES = {"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": ":memory:"}}

import django, json
from django.conf import settings
from django.contrib.auth import authenticate
from django.core.management import call_command

settings.configure(**{name: value for name, value in globals().items() if name.isupper()})
django.setup()
call_command("migrate", verbosity=0)

def sign_in(username, password="${PASSWORD}"):
    user = authenticate(username=username, password=password)
    return user and {"email": user.email, "groups": sorted(user.ldap_user.group_names)}

outcomes = {
    "required": sign_in("ann"),
    "wrongPassword": sign_in("ann", "wrong"),
    "inNeither": sign_in("bob"),
    "denied": sign_in("cat"),
}
settings.AUTH_LDAP_DENY_GROUP = None
print(json.dumps({**outcomes, "noLongerDenied": sign_in("cat")}))
`);
  expect(outcomes).toEqual({
    required: { email: 'ann@example.com', groups: ['Lead', 'Staff'] },
    wrongPassword: null,
    inNeither: null,
    denied: null,
    noLongerDenied: { email: '', groups: ['Staff', 'Suspended'] },
  });
});

test('ldap3, which checks names against the published schema, reads and filters by the usual attributes', async () => {
  const found = await python(`
import json
from ldap3 import Connection

connection = Connection("${ldapUrl}", "${userDn('ldap-reader')}", "${token}", auto_bind=True)

def search(query, *attributes):
    connection.search("${PEOPLE}", query, attributes=attributes)
    return connection.entries

names = ${JSON.stringify(Object.keys(ATTRIBUTES))}
[ann] = search("(uid=ann)", *names)
never_expire = search("(&(objectClass=person)(!(shadowExpire=*)))", "uid")
print(json.dumps({
    "hasSchema": connection.server.schema is not None,
    "attributes": {name: ann[name].value for name in names},
    "neverExpire": sorted(entry.uid.value for entry in never_expire),
}, default=bytes.decode))
`);
  expect(found).toEqual({
    hasSchema: true,
    attributes: ATTRIBUTES,
    neverExpire: ['admin', 'ann', 'cat', 'ldap-reader'],
  });
});

test('ldapauth-fork, which never reconnects, signs in after any idle time, before and after its first bind', async () => {
  const auth = new LdapAuth({
    url: ldapUrl,
    bindDN: userDn('ldap-reader'),
    bindCredentials: token,
    searchBase: PEOPLE,
    searchFilter: '(uid={{username}})',
  });
  atEnd(() => auth.close(() => {}));
  const authenticate = promisify(auth.authenticate.bind(auth));

  /** Resolves to the number of idle timers that ran out. */
  async function passIdleTime() {
    const printed = run.stdout.length;
    run.child.kill('SIGUSR2');
    const [, count] = await until('the idle time to pass', () =>
      /ran out: (\d+)\./.exec(run.stdout.slice(printed)),
    );
    return Number(count);
  }

  await until('both of its connections', async () => (await passIdleTime()) === 2);
  expect(await authenticate('ann', PASSWORD)).toMatchObject({ uid: 'ann' });
  expect(await passIdleTime()).toBe(2);
  await expect(authenticate('bob', 'wrong')).rejects.toThrow('Invalid Credentials');
  expect(await passIdleTime()).toBe(2);
  expect(await authenticate('bob', PASSWORD)).toMatchObject({ uid: 'bob' });
});
