export { insertMany, insertRows } from './bulk-insert.js';
export { Counter } from './counter.entity.js';
export { Database } from './database.js';
export { DatabaseModule } from './database.module.js';
export { DatabaseUnavailable, IncompatibleDatabase } from './errors.js';
export { findPage, type Listing, type SortKey } from './paging/find-page.js';
export { type Page, type PageRequest, pageRequest } from './paging/page.js';
export { batchesOf, type Condition, isIn, where } from './sql.js';
export { Transaction } from './transaction.js';
