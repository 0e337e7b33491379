export const OUTAGE_TEXTS = {
  'database-at-limit': 'The database has reached a limit on connections or statements.',
  'database-busy': 'The database is busy with another write, such as an import.',
  'database-full': 'The database cannot be written: its disk is full.',
  'database-read-only': 'The database cannot be written: it is read-only.',
  'database-refuses': 'The database refuses the connection.',
  'database-unreachable': 'The database does not answer.',
  'database-file-failing':
    'The database file cannot be read or written: its disk is full, read-only or failing.',
  'database-file-unopenable': 'The database file cannot be opened.',
} as const;

export type Outage = keyof typeof OUTAGE_TEXTS;

/** The database cannot serve the request now. The message is safe to show to a client. */
export class DatabaseUnavailable extends Error {
  constructor(
    readonly outage: Outage,
    options?: ErrorOptions,
  ) {
    super(OUTAGE_TEXTS[outage], options);
  }
}

/** The database rolled the transaction back to break a deadlock; running it again is safe. */
export class Deadlock extends DatabaseUnavailable {}

export class IncompatibleDatabase extends Error {}
