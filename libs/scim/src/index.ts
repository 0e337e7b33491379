export type { Filter, Operator } from './filter.js';
export { parseFilter } from './filter-parser.js';
export { quoted, ScimError, type ScimType } from './scim-error.js';
