/** Normalising, like some imported schemes, takes time that grows with the square of the length. */
const MAX_PASSWORD_BYTES = 2048;

export function isTooLong(password: string): boolean {
  return Buffer.byteLength(password) > MAX_PASSWORD_BYTES;
}

export function normalize(password: string): string {
  if (isTooLong(password)) {
    throw new RangeError(`A password can have at most ${MAX_PASSWORD_BYTES} bytes.`);
  }
  return password.normalize();
}

/** Another system may have hashed the text as it was typed. */
export function listSpellings(password: string): string[] {
  return [...new Set([normalize(password), password])];
}
