/** The database cannot serve the request now. The message is safe to show to a client. */
export class DatabaseUnavailable extends Error {}

/** The database rolled the transaction back to break a deadlock; running it again is safe. */
export class Deadlock extends DatabaseUnavailable {}

export class IncompatibleDatabase extends Error {}

export const AT_LIMIT = 'The database has reached a limit on connections or statements.';
export const BUSY = 'The database is busy with another write, such as an import.';
export const FULL = 'The database cannot be written: its disk is full.';
export const READ_ONLY = 'The database cannot be written: it is read-only.';
export const REFUSED = 'The database refuses the connection.';
export const UNREACHABLE = 'The database does not answer.';
