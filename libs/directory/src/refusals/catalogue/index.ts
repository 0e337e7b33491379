import { OUTAGE_TEXTS } from '@rolebook/database';
import { HASHING_TEXTS } from '@rolebook/passwords';
import { NOT_CONFIGURED_TEXTS } from '@rolebook/settings';
import { ACCESS_TEXTS } from './access.js';
import { CONFIG_TEXTS } from './config.js';
import { CONFIG_FILE_TEXTS } from './config-files.js';
import { FIELD_TEXTS } from './fields.js';
import { FILE_TEXTS, IMPORT_SUMMARY } from './files.js';
import { PROVIDER_ANSWER_TEXTS } from './provider-answers.js';
import { PROVIDER_FIELD_TEXTS } from './provider-fields.js';
import { IDENTITY_TEXTS } from './identities.js';
import { REQUEST_TEXTS } from './requests.js';
import { STATE_TEXTS } from './state.js';

/**
 * The English text of every refusal, by its code. Clients rely on the codes, so never rename one.
 *
 * - `{name}` in a text is a parameter. A list is joined by commas, or by "or" in `{alternatives}`.
 * - Of the texts `{ one, other }`, the parameter `count` picks one.
 * - Of any other set of texts, the parameter `variant` picks one.
 */
export const CATALOGUE = {
  ...ACCESS_TEXTS,
  ...STATE_TEXTS,
  ...CONFIG_TEXTS,
  ...FIELD_TEXTS,
  ...PROVIDER_FIELD_TEXTS,
  ...FILE_TEXTS,
  ...CONFIG_FILE_TEXTS,
  ...IDENTITY_TEXTS,
  ...REQUEST_TEXTS,
  ...PROVIDER_ANSWER_TEXTS,
  // These libraries cannot import this one, so each keeps the texts beside its error class.
  ...HASHING_TEXTS,
  ...NOT_CONFIGURED_TEXTS,
  ...OUTAGE_TEXTS,
} as const;

/** Texts that list or sum up the details of a refusal. No client sees their codes. */
export const PHRASES = {
  'field-fault': '{field} {fault}',
  'body-fault': 'The body {fault}',
  'row-fault': 'Row {row}: {faults}',
  'more-faults': 'and {count} more',
  'named-application': 'the application {name}',
  'named-provider': 'the sign-in provider {name}',
  'import-summary': IMPORT_SUMMARY,
} as const;
