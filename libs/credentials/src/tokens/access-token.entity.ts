import { BackedUp } from '@rolebook/database';
import { Column, Entity, PrimaryColumn } from 'typeorm';

/** Lets secret scanners, and Rolebook, tell a token from a password. */
export const TOKEN_PREFIX = 'rbk_';

@Entity('access_tokens')
@BackedUp({ after: ['users'] })
export class AccessToken {
  @PrimaryColumn('bigint')
  id!: number;

  @Column('bigint', { name: 'user_id' })
  userId!: number;

  @Column('varchar')
  name!: string;

  @Column('varchar', { name: 'secret_hash' })
  secretHash!: string;

  @Column('boolean', { name: 'read_only' })
  readOnly!: boolean;

  @Column('bigint', { name: 'expires_at', nullable: true })
  expiresAt!: number | null;

  @Column('bigint', { name: 'created_at' })
  createdAt!: number;

  /** Accurate to a minute, so that using a token is not a write each time. */
  @Column('bigint', { name: 'last_used_at', nullable: true })
  lastUsedAt!: number | null;
}
