import type { Failure } from '@rolebook/applications';

const TIMEOUT_SECONDS = 5;

/** Returns why the token was not taken, if so. It follows no redirect, and reads no body. */
export async function postLogout(
  uri: string,
  token: string,
  shutdown: AbortSignal,
): Promise<Failure | undefined> {
  const url = new URL(uri);
  const { request } = await (url.protocol === 'https:'
    ? import('node:https')
    : import('node:http'));
  const headers = { 'content-type': 'application/x-www-form-urlencoded', 'user-agent': 'Rolebook' };
  return new Promise((resolve) => {
    const sent = request(url, { method: 'POST', headers, agent: false, signal: shutdown });
    const finish = (message?: string, isRejected = false): void => {
      clearTimeout(timer);
      sent.destroy();
      resolve(message === undefined ? undefined : { message, isRejected });
    };
    const timer = setTimeout(
      () => finish(`It gave no answer within ${TIMEOUT_SECONDS} seconds.`),
      TIMEOUT_SECONDS * 1000,
    );
    sent.on('error', ({ code, message }: NodeJS.ErrnoException) =>
      finish(`It could not be reached: ${code ?? message}.`),
    );
    sent.on('response', ({ statusCode = 0 }) =>
      statusCode >= 200 && statusCode < 300
        ? finish()
        : finish(`It answered ${statusCode}.`, statusCode === 400),
    );
    sent.end(new URLSearchParams({ logout_token: token }).toString());
  });
}
