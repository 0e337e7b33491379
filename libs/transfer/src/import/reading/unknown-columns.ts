// A column that may hold a status or a password is never just ignored.
import { type Entries, isBlank, simplify } from './columns.js';
import { isYesOrNo, saysDisabled } from './statuses.js';

const STATUS =
  /status|suspend|disabl|block|locked|banned|activ(?:e|ated)|enabled|archived|deleted|terminat|accountexpir|expired|lockout|canlogin|approved|discarded|principalexpiration/;
const PASSWORD = /pass(?:word|wd|phrase|$)|pwd|hash|secret|credential/;
const ABOUT_A_FEATURE =
  /^has|^last|mfa|2fa|2sv|twofactor|otp|notif|(?:directory|sync)(?!.*status)|reversible|disableable|marital|licen[cs]e|limitstatus|statuschange|lockouttime/;
const ABOUT_A_PASSWORD =
  /(?:date|time|ed(?:at|on)|set)$|change|reset|expir|count$|attempt|policy|required|history|failure/;
/** What Exchange, Skype and Microsoft's other products add to a user in Active Directory. */
const MICROSOFT_EXTENSION = /^ms(?:ds|exch|rtcsip|pki|ts|mq)/;

/** What the column seems to hold, given one of its cells and the row of that cell. */
export function suspicionOf(
  header: string,
  cell: unknown,
  row: Entries,
): 'status' | 'password' | undefined {
  const name = simplify(header);
  if (isBlank(cell) || MICROSOFT_EXTENSION.test(name) || (Array.isArray(cell) && cell.length === 0))
    return undefined;
  // PowerShell repeats accountExpires as a date in the computer's own format.
  if (
    name === 'accountexpirationdate' &&
    row.some(([other]) => simplify(other) === 'accountexpires')
  )
    return undefined;
  if (name === 'pwdendtime' || (name === 'sambaacctflags' && /[DL]/.test(String(cell))))
    return 'status';
  if (name === 'state' && saysDisabled(String(cell).split('_').at(-1))) return 'status';
  if (PASSWORD.test(name))
    return ABOUT_A_PASSWORD.test(name) || isYesOrNo(cell) ? undefined : 'password';
  return STATUS.test(name) && !ABOUT_A_FEATURE.test(name) ? 'status' : undefined;
}
