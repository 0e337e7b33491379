// The part of BER that LDAP allows (RFC 4511, section 5.1): one-byte tags and definite lengths.
import { isUtf8 } from 'node:buffer';
import { BOOLEAN, INTEGER, OCTET_STRING, SEQUENCE } from './tags.js';

/** The bytes are no LDAP. The message completes "The message …". */
export class Malformed extends Error {}

const MAX_LENGTH_BYTES = 4;

/**
 * Where the content of the element at `offset` starts and ends. Returns undefined if its header is
 * cut off.
 */
export function extentAt(
  bytes: Buffer,
  offset: number,
  limit = bytes.length,
): [start: number, end: number] | undefined {
  if (offset + 2 > limit) return undefined;
  const first = bytes.readUInt8(offset + 1);
  if (first < 0x80) return [offset + 2, offset + 2 + first];
  const count = first - 0x80;
  if (count === 0 || count > MAX_LENGTH_BYTES)
    throw new Malformed('has a length that is indefinite or too long');
  const start = offset + 2 + count;
  return start > limit ? undefined : [start, start + bytes.readUIntBE(offset + 2, count)];
}

/** Reads the elements of one content in turn, and never beyond it. */
export class BerReader {
  constructor(
    private readonly source: Buffer,
    private offset = 0,
    private readonly end = source.length,
  ) {}

  /** The tag of the next element, or undefined at the end. */
  get nextTag(): number | undefined {
    return this.offset < this.end ? this.source[this.offset] : undefined;
  }

  enter(tag = SEQUENCE): BerReader {
    return new BerReader(this.source, this.skip(tag), this.offset);
  }

  bytes(tag = OCTET_STRING): Buffer {
    return this.source.subarray(this.skip(tag), this.offset);
  }

  /** Reads a string. Returns undefined if it is not UTF-8. */
  text(tag = OCTET_STRING): string | undefined {
    const start = this.skip(tag);
    const text = this.source.toString('utf8', start, this.offset);
    return text.includes('\uFFFD') && !isUtf8(this.source.subarray(start, this.offset))
      ? undefined
      : text;
  }

  /** LDAP has no negative numbers, and none above 2³¹ − 1. */
  integer(tag = INTEGER): number {
    const start = this.skip(tag);
    const length = this.offset - start;
    const value = length >= 1 && length <= 4 ? this.source.readIntBE(start, length) : -1;
    if (value < 0) throw new Malformed('has a number out of range');
    return value;
  }

  boolean(tag = BOOLEAN): boolean {
    const start = this.skip(tag);
    if (this.offset - start !== 1) throw new Malformed('has a boolean that is not one byte');
    return this.source[start] !== 0;
  }

  /** Reads all remaining elements, each with `read`. */
  list<T>(read: (reader: this) => T): T[] {
    const items: T[] = [];
    while (this.nextTag !== undefined) items.push(read(this));
    return items;
  }

  /** Moves past the next element, and gives the start of its content. */
  private skip(tag: number): number {
    if (this.nextTag !== tag) throw new Malformed('has a part of the wrong type, or lacks one');
    const extent = extentAt(this.source, this.offset, this.end);
    if (!extent || extent[1] > this.end)
      throw new Malformed('has a part that is longer than the whole');
    this.offset = extent[1];
    return extent[0];
  }
}
