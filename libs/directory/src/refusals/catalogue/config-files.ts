const QUOTE_IT = 'put it in quotes if it is text';

/** Reading a configuration file. No text quotes the file, which may hold a secret. */
export const CONFIG_FILE_TEXTS = {
  'config-too-large': 'is larger than {mebibytes} MiB',
  'config-too-many-values': 'has more than {max} values, counting what its aliases stand for',
  'aliases-too-large': 'would be larger than {mebibytes} MiB with its aliases written out',
  'config-too-deep': 'nests more than {max} levels deep, or has an alias inside its own anchor',
  'config-not-unicode': 'is not text in UTF-8 or UTF-16; save it as UTF-8',
  'config-cut-off':
    'seems to be cut off: its comment says that it ends with the line "...", but it does not',
  'config-syntax': {
    tab: 'is indented with a tab; use spaces',
    indent: 'has wrong indentation here, or a bracket above that is not closed',
    key: 'has wrong indentation here, a key with no colon, or text with a colon that needs quotes',
    missing: 'lacks a closing quote or bracket, a comma, a colon, a hyphen or a space here',
    escape: 'has an unknown escape in double quotes; double the backslash',
    start: 'has a value that begins with a reserved character; put it in quotes',
    unnamed: 'is not valid YAML or JSON here',
  },
  'several-documents': 'has a second document here; join the two, and keep "..." as the last line',
  'unknown-alias': `begins with *, but no anchor above has that name; ${QUOTE_IT}`,
  'yaml-tag': `begins with !, which makes it a YAML tag; ${QUOTE_IT}`,
  'invalid-merge': 'can merge only objects with <<',
  'not-key-and-value': 'has an entry that is not a key, a colon, a space and a value',
  'repeated-key': 'has the key on this line twice',
  'unknown-key': 'has a key on this line that is not known',
  'invalid-secret-reference':
    'must be the secret itself, or an object with either env: NAME or file: PATH',
  'secret-reference-in-request':
    "cannot name a variable or a file here, because a request may not read the server's own; send the secret itself, leave it out to keep it, or use rolebook config",
  'missing-secret': {
    env: 'names an environment variable that is unset or empty',
    empty: 'names a file that is empty',
    unreadable: 'names a file that is missing or cannot be read as text',
  },
} as const;
