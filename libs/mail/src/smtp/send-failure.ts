import type SMTPConnection from 'nodemailer/lib/smtp-connection';

/**
 * `refused`: this mail will never be accepted. `deferred`: it may be, later.
 * `unavailable`: the server takes no mail at all just now.
 */
export type FailureKind = 'refused' | 'deferred' | 'unavailable';

const MAX_ANSWER_LENGTH = 500;

/** The commands whose answer is about one mail, unless it says otherwise. */
const MAIL_COMMANDS = new Set<unknown>(['RCPT TO', 'DATA']);

/**
 * Answers that many servers hold back until those commands: closing (421), no login (530), and by
 * RFC 3463 a bad sender (X.1.7, X.1.8), a full or closed system (X.3.1, X.3.2) and congestion,
 * which is also how Gmail reports its daily limit (X.4.5).
 */
const ABOUT_THE_SERVER = /^(?:421|530|\d{3}[ -][45]\.(?:1\.[78]|3\.[12]|4\.5))\b/;

/** Postfix and Exim tell of a missing login or a wrong sender only in words, under a general code. */
const ABOUT_THE_CLIENT =
  /\brelay(?:ing)? (?:access denied|denied|not permitted)|\bunable to relay|\bauth(?:entication)? (?:is )?required|\bsender (?:address rejected|verify failed)|\bclient host rejected/i;

/** Why a mail was not sent. Its message is safe to store and to log. */
export class SendFailure extends Error {
  constructor(
    readonly kind: FailureKind,
    message: string,
  ) {
    super(withoutSecrets(message));
  }

  static of(error: unknown): SendFailure {
    if (error instanceof SendFailure) return error;
    const cause: unknown = error instanceof AggregateError ? error.errors[0] : error;
    if (!(cause instanceof Error)) return new SendFailure('unavailable', String(cause));
    const { response, message }: SMTPConnection.SMTPError = cause;
    const kind = kindOf(cause);
    // For a failure of the server, the message also names the step, such as the login.
    return new SendFailure(kind, kind === 'unavailable' ? message : (response ?? message));
  }
}

function kindOf({ command, response = '', permanent }: SMTPConnection.SMTPError): FailureKind {
  const isAboutAllMail = ABOUT_THE_SERVER.test(response) || ABOUT_THE_CLIENT.test(response);
  if (!MAIL_COMMANDS.has(command) || isAboutAllMail) return 'unavailable';
  return permanent ? 'refused' : 'deferred';
}

/** A spam filter's refusal may quote the link, so whatever could be its secret is left out. */
function withoutSecrets(answer: string): string {
  return answer
    .replace(/[\w-]{32,}/g, '…')
    .slice(0, MAX_ANSWER_LENGTH)
    .toWellFormed();
}
