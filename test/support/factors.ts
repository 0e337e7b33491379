import { createHmac } from 'node:crypto';
import { PASSWORD } from './client.js';

const BASE32 = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567';

/** By RFC 6238, without the product's library. `steps` moves it by periods of 30 seconds. */
export function totp(secret, steps = 0) {
  const bits = [...secret]
    .map((letter) => BASE32.indexOf(letter).toString(2).padStart(5, '0'))
    .join('');
  const key = Buffer.from(bits.match(/.{8}/g).map((byte) => parseInt(byte, 2)));
  const counter = Buffer.alloc(8);
  counter.writeUIntBE(Math.floor(Date.now() / 30_000) + steps, 2, 6);
  const digest = createHmac('sha1', key).update(counter).digest();
  return String((digest.readUInt32BE(digest[19] & 15) & 0x7f_ff_ff_ff) % 1e6).padStart(6, '0');
}

/** Adds and confirms an authenticator app. The next code that works is `totp(secret, 1)`. */
export async function addTotp(client, path) {
  const { id, secret } = await client.create(`${path}/factors`, { type: 'totp' });
  const code = totp(secret);
  const { body } = await client.post(`${path}/factors/${id}/confirm`, { code });
  return { id, secret, code, recoveryCodes: body.recoveryCodes };
}

/** The client, with the cookies that the response sets in place of its own. */
export function keepingCookies(client, { headers }) {
  const cookies = (headers['set-cookie'] ?? []).map((cookie) => cookie.split(';')[0]);
  return client.with({ cookie: cookies.filter((cookie) => !cookie.endsWith('=')).join('; ') });
}

/** A browser that has given the password: signed in, or half way there. */
export async function afterPassword(anonymous, username, password = PASSWORD) {
  return keepingCookies(anonymous, await anonymous.post('/login', { username, password }));
}

export async function afterCode(anonymous, username, code) {
  const pending = await afterPassword(anonymous, username);
  return keepingCookies(anonymous, await pending.post('/login/verify', { code }));
}
