import { z } from 'zod';
import { isRecord, type JsonUser, type JsonVendor, listOf, unverifiable } from './json-vendor.js';

const DEFAULT_ROLE = /^(?:default-roles-.*|offline_access|uma_authorization)$/;

const json = z.string().transform((text, context): unknown => {
  try {
    return JSON.parse(text);
  } catch {
    context.addIssue('is not JSON');
    return z.NEVER;
  }
});
const stored = z.object({
  secretData: json.pipe(z.object({ value: z.string(), salt: z.string().nullish() })),
  credentialData: json.pipe(
    z.object({
      algorithm: z.string(),
      hashIterations: z.number(),
      additionalParameters: z.record(z.string(), z.array(z.string())).nullish(),
    }),
  ),
});

export const KEYCLOAK: JsonVendor = {
  name: 'Keycloak',
  marks: ['realmRoles', 'credentials', 'createdTimestamp', 'disableableCredentialTypes'],
  flatten(record) {
    const { credentials = [], realmRoles, groups = [], ...user } = record;
    // Another system may have one of these keys too.
    if (!Array.isArray(credentials) || !Array.isArray(groups) || 'roles' in user) return record;
    if (user.serviceAccountClientId) return undefined;
    const roles = [
      ...listOf(realmRoles).filter((role) => !DEFAULT_ROLE.test(String(role))),
      // The whole path, or the subgroup /sales/admin would be ADMIN.
      ...listOf(groups).map((path) => (typeof path === 'string' ? path.replace(/^\//, '') : path)),
    ];
    const password = listOf(credentials)
      .filter(isRecord)
      .find(({ type }) => type === 'password');
    const secret =
      password &&
      (typeof password.value === 'string'
        ? { passwordHash: `{noop}${password.value}` }
        : { passwordHash: toHash(password) });
    return { ...user, ...(roles.length > 0 && { roles: [...new Set(roles)] }), ...secret };
  },
};

function toHash(credential: JsonUser): string {
  const { data } = stored.safeParse(credential);
  if (!data) return unverifiable('keycloak');
  const { algorithm, hashIterations, additionalParameters: more } = data.credentialData;
  const { value, salt } = data.secretData;
  const end = `${salt}$${value}`.replaceAll('=', '');
  if (algorithm === 'bcrypt') return value;
  if (algorithm.startsWith('pbkdf2'))
    return `$pbkdf2-${algorithm.split('-')[1] ?? 'sha1'}$i=${hashIterations}$${end}`;
  if (algorithm !== 'argon2') return unverifiable(algorithm);
  const [type = 'id', version, memory, lanes] = ['type', 'version', 'memory', 'parallelism'].map(
    (name) => more?.[name]?.[0],
  );
  return `$argon2${type}$v=${version === '1.0' ? 16 : 19}$m=${memory},t=${hashIterations},p=${lanes}$${end}`;
}
