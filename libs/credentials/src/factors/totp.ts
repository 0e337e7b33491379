const PERIOD_MS = 30_000;

export interface TotpSetup {
  /** Base32. */
  secret: string;
  uri: string;
}

/** With a new seed, unless one is given. */
export async function describeTotp(
  siteName: string,
  username: string,
  seed?: string,
): Promise<TotpSetup> {
  const { TOTP } = await import('otpauth');
  // Apps take a colon for the end of the issuer, also an escaped one.
  const totp = new TOTP({ issuer: siteName.replaceAll(':', ''), label: username, secret: seed });
  return { secret: totp.secret.base32, uri: totp.toString() };
}

/** The time step of the code, if it is the present one or one to either side. */
export async function findStep(
  seed: string,
  code: string,
  now: number,
): Promise<number | undefined> {
  const token = code.replace(/\s/g, '');
  if (!/^\d{6}$/.test(token)) return undefined;
  const { TOTP } = await import('otpauth');
  const delta = new TOTP({ secret: seed }).validate({ token, timestamp: now, window: 1 });
  return delta === null ? undefined : Math.floor(now / PERIOD_MS) + delta;
}
