import { INTEGER, OCTET_STRING } from './tags.js';

/** One byte a character, as in Latin-1. Joining strings copies nothing until they are sent. */
export type Bytes = string;

const NOT_ASCII = /[\u0080-\uffff]/;

export function element(tag: number, content: Bytes): Bytes {
  const { length } = content;
  if (length < 0x80) return String.fromCharCode(tag, length) + content;
  const digits = bigEndian(length);
  return String.fromCharCode(tag, 0x80 + digits.length) + digits + content;
}

export function octetString(text: string, tag = OCTET_STRING): Bytes {
  return element(tag, NOT_ASCII.test(text) ? Buffer.from(text).toString('latin1') : text);
}

export function integer(value: number, tag = INTEGER): Bytes {
  const digits = bigEndian(value);
  return element(tag, digits.charCodeAt(0) < 0x80 ? digits : `\0${digits}`);
}

function bigEndian(value: number): Bytes {
  const last = String.fromCharCode(value % 256);
  return value < 256 ? last : bigEndian(Math.floor(value / 256)) + last;
}
