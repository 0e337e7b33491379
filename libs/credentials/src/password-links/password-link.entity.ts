import { BackedUp } from '@rolebook/database';
import { Column, Entity, PrimaryColumn } from 'typeorm';

@Entity('password_links')
@BackedUp({ after: ['users'] })
export class PasswordLink {
  @PrimaryColumn('bigint')
  id!: number;

  @Column('bigint', { name: 'user_id' })
  userId!: number;

  /**
   * Someone who manages the user `issued` it by mail or `copied` it, or it was asked for as
   * `forgotten`. A link from an older version is `issued` even if it was copied.
   */
  @Column('varchar')
  purpose!: 'issued' | 'copied' | 'forgotten';

  /** Whose rights it rests on. Null for the command's links and for forgotten passwords. */
  @Column('bigint', { name: 'issuer_id', nullable: true })
  issuerId!: number | null;

  /** Null while its mail waits: the secret is made as the mail is sent, and so is never stored. */
  @Column('varchar', { name: 'secret_hash', nullable: true })
  secretHash!: string | null;

  @Column('bigint', { name: 'expires_at' })
  expiresAt!: number;
}
