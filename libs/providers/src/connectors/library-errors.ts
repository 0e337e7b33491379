import { Failure, withoutQuery } from './failure.js';

/** What the errors of `openid-client` and their causes may have. */
interface Detail {
  name?: string;
  message?: string;
  cause?: unknown;
  error?: string;
  error_description?: string;
  parameters?: unknown;
  claim?: string;
  claims?: Record<string, unknown>;
  expected?: unknown;
}

const OUTAGES = ['server_error', 'temporarily_unavailable'];

/** Turns anything that a connector has thrown into a failure that names the cause. */
export function failureOf(thrown: unknown): Failure {
  const chain = chainOf(thrown);
  const own = chain.find((link) => link instanceof Failure);
  if (own) return own;

  const [{ name, error, error_description: description, cause } = {}] = chain;
  const said = description ? `${error} (${description})` : error;
  if (name === 'AuthorizationResponseError') {
    const code = OUTAGES.includes(String(error)) ? 'provider-unreachable' : 'provider-refused';
    return new Failure(code, `The callback has the error ${said}.`);
  }
  if (name === 'ResponseBodyError')
    return Failure.invalid(`The token endpoint answered ${said}.${adviceOn(error)}`);
  if (name === 'WWWAuthenticateChallengeError') {
    const { url, status } = (thrown as { response: Response }).response;
    const challenged = (cause as { parameters: { error?: string } }[])[0]?.parameters.error;
    const answer = [status, challenged].filter(Boolean).join(' ');
    return Failure.invalid(`${withoutQuery(url)} answered ${answer}.${adviceOn(challenged)}`);
  }
  if (cause instanceof Response)
    return Failure.invalid(
      `${withoutQuery(cause.url) || 'The token endpoint'} answered ${cause.status}, without the expected JSON.`,
    );

  // The innermost message says the most. That of a SyntaxError would quote the answer.
  const message = chain.findLast((link) => link.message && link.name !== 'SyntaxError')?.message;
  const comparison = comparisonIn(thrown);
  const values = comparison
    ? `: ${String(comparison.found)}, not ${String(comparison.expected)}`
    : '';
  return Failure.invalid(`A check failed: ${message}${values}.`);
}

/** The two values, if the error is about a wrong issuer or audience. Neither is a secret. */
export function comparisonIn(thrown: unknown): { found: unknown; expected: unknown } | undefined {
  const chain = chainOf(thrown);
  const { claim, claims, parameters, expected } = chain.at(-1) ?? {};
  if (claim === 'iss' || claim === 'aud') return { found: claims?.[claim], expected };
  if (parameters instanceof URLSearchParams && expected && chain.at(-2)?.message?.includes('"iss"'))
    return { found: parameters.get('iss'), expected };
  return undefined;
}

function adviceOn(error: string | undefined): string {
  return error === 'invalid_client' || error === 'incorrect_client_credentials'
    ? ' Check the client ID and the client secret.'
    : '';
}

function chainOf(thrown: unknown): Detail[] {
  if (typeof thrown !== 'object' || thrown === null) return [];
  return [thrown, ...(thrown instanceof Error ? chainOf(thrown.cause) : [])];
}
