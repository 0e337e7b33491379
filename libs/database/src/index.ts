export { batchedRead } from './batched-read.js';
export { batchedWrite } from './batched-write.js';
export { BATCH_ROWS, batchesOf } from './batches.js';
export { insertMany, insertRows, insertsOf } from './bulk-insert.js';
export { ChangeFeed } from './change-feed.js';
export { Counter } from './counter.entity.js';
export { inspectDatabase } from './data-source.js';
export { Database } from './database.js';
export { DatabaseModule, type OpenOptions } from './database.module.js';
export { DatabaseUnavailable, OUTAGE_TEXTS } from './errors.js';
export { MIGRATIONS, upgradeRows } from './migrate.js';
export { dueAt, OutboxEntry, waitAfter } from './outbox/outbox-entry.js';
export { Poller } from './outbox/poller.js';
export { type Cursor, decodeCursor } from './paging/cursor.js';
export { findEntityPage } from './paging/find-entity-page.js';
export { countRows, findPage, type Listing, pageFrom, type SortKey } from './paging/find-page.js';
export { findSlice, type Slice, type SliceRequest } from './paging/find-slice.js';
export { type Page, type PageRequest, pageRequest, type PagingReason } from './paging/page.js';
export { SideTransaction } from './side-transaction.js';
export {
  type Condition,
  isIn,
  joined,
  type Statement,
  throughIndex,
  unionOf,
  where,
} from './sql.js';
export { purge, Sweep } from './sweeps.js';
export {
  BackedUp,
  type BackedUpTable,
  backedUpTables,
  ShortLived,
  shortLivedTables,
} from './table-kinds.js';
export { Transaction } from './transaction.js';
export { Sealed, Vault } from './vault.js';
