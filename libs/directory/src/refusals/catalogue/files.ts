const USE_THE_COMMAND = 'Import it with the command, which has no limit: rolebook import FILE';
const NAME_A_HEADER = 'name one with --map "Their column=username"';
const SKIP_THE_HASH = '--skip-unknown-hashes imports the user with no password';
const PASS_OVER = 'pass it over with --map {mapping}';

export const IMPORT_SUMMARY = {
  exact: {
    one: 'The file has {count} fault, so nothing was imported.',
    other: 'The file has {count} faults, so nothing was imported.',
  },
  capped: 'The file has at least {count} faults, so nothing was imported.',
} as const;

/** Imports, exports and backups. A text in lower case follows the name of a column, "row" or "file". */
export const FILE_TEXTS = {
  'import-refused': {
    exact: {
      one: `${IMPORT_SUMMARY.exact.one} Row {row}: {faults}.`,
      other: `${IMPORT_SUMMARY.exact.other} Row {row}: {faults}.`,
    },
    capped: `${IMPORT_SUMMARY.capped} Row {row}: {faults}.`,
  },
  'image-too-large': 'The image is larger than {kilobytes} KB.',
  'file-too-large': `The file is larger than {mebibytes} MiB. ${USE_THE_COMMAND}`,
  'too-many-rows': `The file has more than {max} rows. ${USE_THE_COMMAND}`,
  'too-many-plain-passwords': `The file has more than {max} plain passwords. ${USE_THE_COMMAND}`,
  'unknown-format': `is in no known format, and has no header row with a username or email column; ${NAME_A_HEADER}`,
  'workbook-without-header': `is a workbook in which no visible sheet has a header row with a username or email column; ${NAME_A_HEADER}`,
  'unverifiable-hash': `is a hash of a kind that cannot be verified, {kind}; ${SKIP_THE_HASH}`,
  'unknown-hash': `is a hash of an unknown kind, or is damaged; ${SKIP_THE_HASH}`,
  'invalid-plain-password': 'must have 1 to {max} characters after {prefix}',
  'invalid-status': `must be true or false, yes or no, or 1 or 0; if {column} is no status, ${PASS_OVER}`,
  'invalid-account-end': `has an end date in {column} that is not in Active Directory's format; disable the users whose date has passed, and ${PASS_OVER}`,
  'two-columns': `has two columns, {column} and {otherColumn}; rename or remove one, or ${PASS_OVER}`,
  'end-date-column':
    'has an end date in the column {column}; write it beside the role, as NAME (until 2030-01-31T17:00:00Z), or remove the column',
  'unmapped-column': {
    status: `seems to have a status in the column {column}; map it to a field, or ${PASS_OVER}`,
    password: `seems to have a password in the column {column}; map it to a field, or ${PASS_OVER}`,
  },
  'file-in-the-way': {
    backup: '{path} exists and is not a Rolebook backup, so it was left alone.',
    export: '{path} exists and is not a Rolebook export, so it was left alone.',
  },
  'file-not-kept':
    'The file is no longer kept. If you have imported it, invite its people from the list of users. Otherwise choose it again.',
  'file-required': 'Choose a file.',
  'invalid-column-map':
    'must be "Their column=field", where the field is attributes.NAME or one of {fields}',
  'unknown-encoding': 'names no known encoding; try one such as windows-1250',
  'password-beside-hash': 'cannot stand beside a passwordHash; leave one of them empty',
  'hash-too-costly': 'has a cost that would stall the server; the limit is {limit}',
  'duplicate-row': 'is a duplicate of row {row}',
  'yaml-too-large': 'is YAML of more than 2 MB; split it',
  'row-without-fields': "must have a user's fields",
  'invalid-yaml':
    'is not valid YAML, repeats a key, nests too deeply or has more than {max} aliases',
  'yaml-without-users': 'is YAML, but has no users by name under "users"',
  'header-not-first':
    'has no username or email column in its first row; if this line is the header, remove what stands above it',
  'ambiguous-header':
    'could have its header on line {line} or on line {otherLine}; remove the one that is not the header',
  'unclosed-quote': 'has a quote that is not closed, or a row that is far too long',
  'stray-quote':
    'has a stray quote, which takes in the lines up to {lastLine}; remove it, or quote the cell and double the quotes in it',
  'too-many-cells':
    'has {cells} cells, but the header has {columns}; quote a value that holds the delimiter',
  'rounded-number': 'is {cell}: a spreadsheet has rounded the number; format the column as text',
  'old-workbook': 'is an old or encrypted Excel workbook; save the sheet as CSV or .xlsx',
  'compressed-file': 'is compressed with gzip; unpack it first',
  'wrong-encoding': 'has bytes that do not fit its encoding, {encoding}; save it as UTF-8',
  'missing-django-groups':
    'names groups that it does not hold; dump auth.group too, or use --natural-foreign',
  'invalid-htpasswd-line': 'must be a username, a colon and a hash',
  'user-too-large': 'has a user that is far too large',
  'invalid-json-file': 'is not valid JSON from here on',
  'json-without-users': 'is JSON, but not an array of users',
  'row-not-an-object': 'must be an object',
  'invalid-ldif-line': 'must be an attribute, a colon and a value',
  'ldif-change': 'changes an entry; export the entries themselves',
  'ldif-value-too-large': 'has a value of more than 16 MiB',
  'empty-file': 'is empty',
  'text-above-json': 'has text above its JSON array; remove it',
  'invalid-shadow-line': 'must have the nine fields of a shadow file',
  'workbook-too-large': 'is a workbook of more than 50 MiB; save the sheet as CSV',
  'workbook-content-too-large':
    'is a workbook that unpacks to more than 128 MiB or 2,000,000 texts; save the sheet as CSV',
  'unreadable-workbook': 'is a zip archive but no readable .xlsx workbook; save the sheet as CSV',
  'invalid-role-list':
    'must be names, each with an optional end such as (until 2030-01-31T17:00:00Z)',
  'several-primary-roles': 'must be one role; name the column "roles" for several',
  'primary-role-cell-with-end': 'cannot have an end; list it under "roles" instead',
  'invalid-role-name': "must be a role's name",
  'too-many-attribute-columns':
    'would add more than {max} columns; export fewer users, or make a backup',
  'not-a-backup': 'The file is not a Rolebook backup.',
  'backup-too-new': 'The backup comes from a newer Rolebook. Upgrade first.',
  'backup-damaged': 'The backup is truncated or altered: its checksum does not match.',
  'nothing-to-back-up':
    'The directory has no users, so the backup at {path} was left alone. Check DATABASE_URL.',
  'database-not-empty': 'The database already has users. Restore into a new, empty one.',
  'no-such-folder': 'There is no folder at {path}.',
} as const;
