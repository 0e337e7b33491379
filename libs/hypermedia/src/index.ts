export { entityTag, isNotModified, versionsIn } from './entity-tag.js';
export { type Field, fieldsOf, withOverrides } from './fields.js';
export { type JsonFormat, MEDIA_TYPES, negotiate, prefersCsv } from './formats.js';
export { linkHeader, pagingLinks, withQuery } from './paging-links.js';
export { render } from './renderers/index.js';
export {
  type Action,
  type Actions,
  asCollection,
  Collection,
  type Links,
  type Representable,
  Resource,
} from './resource.js';
