// A column that may hold a status or a password is never just ignored.
import { isBlank, simplify } from './columns.js';
import { saysDisabled } from './statuses.js';

const STATUS =
  /status|suspend|disabl|block|locked|banned|activ(?:e|ated)|enabled|archived|deleted|terminat|accountexpir|expired|lockout|canlogin|approved|discarded|principalexpiration/;
const PASSWORD = /pass(?:word|wd|phrase|$)|pwd|hash|secret|credential/;
const ABOUT_A_FEATURE =
  /^has|^last|mfa|2fa|2sv|twofactor|otp|notif|(?:directory|sync)(?!.*status)|reversible|disableable|marital/;
const ABOUT_A_PASSWORD =
  /(?:date|time|ed(?:at|on)|set)$|change|reset|expir|count$|attempt|policy|required|history|failure/;
/** How Active Directory says that an account never expires. */
const NEVER = '9223372036854775807';

/** What the column seems to hold, given one of its cells. */
export function suspicionOf(header: string, cell: unknown): 'a status' | 'a password' | undefined {
  const name = simplify(header);
  if (isBlank(cell) || cell === NEVER || (Array.isArray(cell) && cell.length === 0))
    return undefined;
  if (cell === '0' && /^(?:accountexpires|lockouttime)$/.test(name)) return undefined;
  if (name === 'pwdendtime' || (name === 'sambaacctflags' && /[DL]/.test(String(cell))))
    return 'a status';
  if (name === 'state' && saysDisabled(String(cell).split('_').at(-1))) return 'a status';
  if (PASSWORD.test(name))
    return ABOUT_A_PASSWORD.test(name) || typeof cell === 'boolean' ? undefined : 'a password';
  return STATUS.test(name) && !ABOUT_A_FEATURE.test(name) ? 'a status' : undefined;
}
