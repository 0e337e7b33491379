// Between a user and what SCIM calls one. An attribute with no value is undefined, and left out.
import { attributeIn, formatIso, type ProvisionedFields, type User } from '@rolebook/directory';
import { type Document, documentIn, itemsIn } from '@rolebook/scim';
import { CORE_ATTRIBUTES, ENTERPRISE, ENTERPRISE_ATTRIBUTES, USERS } from './resource-types.js';

export function toUserDocument(user: User, base: string): Document {
  const { id, email, mobile, firstName, lastName } = user;
  const kept = (names: string[]): Document =>
    Object.fromEntries(names.map((name) => [name, attributeIn(user.attributes, name)]));
  const manager = attributeIn(user.attributes, 'manager');
  const enterprise = unlessEmpty({
    ...kept(ENTERPRISE_ATTRIBUTES),
    manager: manager && { value: manager },
  });
  return {
    schemas: enterprise ? [USERS.schema.id, ENTERPRISE] : [USERS.schema.id],
    id: String(id),
    externalId: user.externalId ?? undefined,
    userName: user.username,
    name: unlessEmpty({ givenName: firstName ?? undefined, familyName: lastName ?? undefined }),
    ...kept(CORE_ATTRIBUTES),
    active: user.enabled,
    emails: email ? [{ value: email, type: user.emailType ?? 'work', primary: true }] : undefined,
    phoneNumbers: mobile ? [{ value: mobile, type: 'mobile', primary: true }] : undefined,
    groups: user.grants
      .filter(({ role }) => role.provisioned)
      .map(({ role }) => ({ value: String(role.id), display: role.groupName ?? role.name })),
    [ENTERPRISE]: enterprise,
    meta: {
      resourceType: 'User',
      created: formatIso(user.createdAt),
      lastModified: formatIso(user.updatedAt),
      location: `${base}/Users/${id}`,
    },
  };
}

/** Everything that SCIM has a say in. */
export function fieldsIn(document: Document): ProvisionedFields {
  const { givenName = null, familyName = null } = documentIn(document.name);
  const enterprise = documentIn(document[ENTERPRISE]);
  const emails = itemsIn(document.emails).filter(({ value }) => value);
  const phones = itemsIn(document.phoneNumbers).filter(({ value }) => value);
  const email = emailToKeep(emails);
  const mobile = ofType(phones, 'mobile') ?? phones.find(({ type }) => !type);
  return {
    username: document.userName ?? '',
    externalId: document.externalId ?? null,
    firstName: givenName,
    lastName: familyName,
    enabled: document.active,
    email: email?.value ?? null,
    emailType: email?.type === 'work' ? null : email?.type,
    mobile: mobile?.value ?? null,
    attributes: {
      ...valuesIn(document, CORE_ATTRIBUTES),
      ...valuesIn(enterprise, ENTERPRISE_ATTRIBUTES),
      manager: documentIn(enterprise.manager).value ?? null,
    },
  };
}

/**
 * A request that names a primary email marks all others as not primary. So a work email with no
 * mark wins over a stored one of another type, which is primary only because it was the only one.
 */
function emailToKeep(emails: Document[]): Document | undefined {
  const work = ofType(emails, 'work');
  if (work && work.primary === undefined) return work;
  return emails.find(({ primary }) => primary) ?? work ?? emails[0];
}

function valuesIn(document: Document, names: string[]): Document {
  return Object.fromEntries(names.map((name) => [name, document[name] ?? null]));
}

function ofType(items: Document[], wanted: string): Document | undefined {
  return items.find(({ type }) => String(type).toLowerCase() === wanted);
}

function unlessEmpty(document: Document): Document | undefined {
  return Object.values(document).some(Boolean) ? document : undefined;
}
