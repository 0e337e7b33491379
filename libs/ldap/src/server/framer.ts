import { extentAt, Malformed } from '../ber/reader.js';
import { SEQUENCE } from '../ber/tags.js';

/** Cuts a stream of bytes into messages. */
export class Framer {
  private chunks: Buffer[] = [];
  /** The bytes that wait for the rest of their message. */
  size = 0;
  private needed = 0;

  constructor(private readonly maxBytes: number) {}

  /** Refuses a message that is too long by its header, before it has arrived. */
  add(chunk: Buffer): Buffer[] {
    this.chunks.push(chunk);
    if ((this.size += chunk.length) < this.needed) return [];
    const bytes = this.chunks.length === 1 ? chunk : Buffer.concat(this.chunks);
    const messages: Buffer[] = [];
    let offset = 0;
    for (this.needed = 0; offset < bytes.length; offset += this.needed, this.needed = 0) {
      if (bytes[offset] !== SEQUENCE) throw new Malformed('is no LDAP');
      const end = extentAt(bytes, offset)?.[1];
      if (end === undefined) break;
      if ((this.needed = end - offset) > this.maxBytes)
        throw new Malformed(`is longer than ${this.maxBytes} bytes`);
      if (end > bytes.length) break;
      messages.push(bytes.subarray(offset, end));
    }
    this.size = bytes.length - offset;
    this.chunks = this.size > 0 ? [bytes.subarray(offset)] : [];
    return messages;
  }
}
