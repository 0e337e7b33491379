import { ShortLived } from '@rolebook/database';
import type { Method } from '@rolebook/directory';
import { Column, Entity, PrimaryColumn } from 'typeorm';

/** Someone has passed the first step of signing in, and has yet to show their second factor. */
@Entity('pending_sign_ins')
@ShortLived()
export class PendingSignIn {
  @PrimaryColumn('varchar', { name: 'secret_hash' })
  secretHash!: string;

  @Column('bigint', { name: 'user_id' })
  userId!: number;

  @Column('simple-array')
  methods!: Method[];

  @Column('integer', { name: 'password_version' })
  passwordVersion!: number;

  @Column('bigint', { name: 'expires_at' })
  expiresAt!: number;
}
