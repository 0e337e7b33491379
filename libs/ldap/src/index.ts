export { LdapError, type Result } from './messages/results.js';
export { type AttributeType, attributeType } from './model/attribute-types.js';
export {
  escapeDnValue,
  escapeFilterValue,
  formatDn,
  keyOfDn,
  parseDn,
  type Rdn,
} from './model/dn.js';
export { attributesOf } from './model/entry.js';
export { type Assertion, assertionsIn, type Filter } from './model/filter.js';
export { collapseSpaces } from './model/fold.js';
export { formatTime, INTEGER, parseTime, PHONE, TEXT, TIME } from './model/matching-rules.js';
export { LdapServer } from './server/ldap-server.js';
export { LIMITS } from './server/limits.js';
export type { Batch, Candidate, Position, Query, Session } from './server/session.js';
