import { Client } from './client.js';

export const ENTERPRISE = 'urn:ietf:params:scim:schemas:extension:enterprise:2.0:User';

/** A client below /scim/v2, with the token of a user who may provision and nothing else. */
export async function scimClient(admin) {
  await admin.create('/roles', { name: 'FEEDER', permissions: ['users:provision'] });
  const { id } = await admin.create('/users', { username: 'feeder', role: 'FEEDER' });
  const { secret } = await admin.create(`/users/${id}/tokens`, { name: 'scim' });
  const type = 'application/scim+json';
  return new Client(`${admin.url}/scim/v2`, { accept: type, 'content-type': type }).bearing(secret);
}

export const patchOf = (...Operations) => ({
  schemas: ['urn:ietf:params:scim:api:messages:2.0:PatchOp'],
  Operations,
});

export const filtered = (path, filter, more = {}) =>
  `${path}?${new URLSearchParams({ filter, ...more })}`;
