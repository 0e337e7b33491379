import { BackedUp, Sealed } from '@rolebook/database';
import { Column, Entity, PrimaryColumn } from 'typeorm';

/** What is needed to verify a passkey. None of it is secret. */
export interface Passkey {
  id: string;
  publicKey: string;
  transports?: string[];
  /**
   * Stored, because it comes from the site's address, whose port or path may change while the passkey
   * stays valid. A passkey from version 0.2 gets the one that it next signs in with.
   */
  userHandle?: string;
}

@Entity('factors')
@BackedUp({ after: ['users'] })
export class Factor {
  @PrimaryColumn('bigint')
  id!: number;

  @Column('bigint', { name: 'user_id' })
  userId!: number;

  @Column('varchar')
  type!: 'totp' | 'passkey';

  @Column('varchar')
  name!: string;

  /** Until then it does not count. */
  @Column('boolean')
  confirmed!: boolean;

  @Column('varchar', { nullable: true })
  @Sealed()
  seed!: string | null;

  @Column('simple-json', { nullable: true })
  passkey!: Passkey | null;

  /** Of the passkey's id, which may be too long for an index. */
  @Column('varchar', { name: 'passkey_hash', nullable: true })
  passkeyHash!: string | null;

  /**
   * The last TOTP step used, or a passkey's own count. It only grows, so that nothing can be
   * replayed.
   */
  @Column('bigint')
  counter!: number;

  @Column('bigint', { name: 'created_at' })
  createdAt!: number;

  @Column('bigint', { name: 'last_used_at', nullable: true })
  lastUsedAt!: number | null;
}
