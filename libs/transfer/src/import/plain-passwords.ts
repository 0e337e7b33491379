import type { Passwords } from '@rolebook/passwords';

/** Few, so that people who sign in meanwhile do not wait behind an import. */
const HASHES_AT_ONCE = 3;

/** Like a fresh hash, it differs from every stored one. */
export const STAND_IN_HASH = 'pending';

/** The plain passwords that a run of the import came upon, and their hashes for the next run. */
export class PlainPasswords {
  private readonly pending = new Map<number, string>();
  private readonly hashed = new Map<number, { plain: string; hash: string }>();

  constructor(private readonly passwords: Passwords) {}

  get hasPending(): boolean {
    return this.pending.size > 0;
  }

  /** Gives a stand-in until the password is hashed; a run that got one must not commit. */
  hashOf(row: number, plain: string): string {
    const known = this.hashed.get(row);
    if (known?.plain === plain) return known.hash;
    this.pending.set(row, plain);
    return STAND_IN_HASH;
  }

  async hashPending(onProgress: (share: number) => void): Promise<void> {
    const queue = this.pending.entries();
    let done = 0;
    const work = async (): Promise<void> => {
      for (const [row, plain] of queue) {
        this.hashed.set(row, { plain, hash: await this.passwords.hash(plain) });
        onProgress(++done / this.pending.size);
      }
    };
    await Promise.all(Array.from({ length: HASHES_AT_ONCE }, work));
    this.pending.clear();
  }
}
