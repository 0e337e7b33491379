import { ShortLived } from '@rolebook/database';
import type { Method } from '@rolebook/directory';
import { Column, Entity, PrimaryColumn } from 'typeorm';

@Entity('sessions')
@ShortLived()
export class Session {
  @PrimaryColumn('varchar', { name: 'secret_hash' })
  secretHash!: string;

  @Column('bigint', { name: 'user_id' })
  userId!: number;

  /** Unique among the user's sessions, and no secret. It needs no counter, and so no lock. */
  @Column('bigint')
  id!: number;

  @Column('varchar', { nullable: true })
  address!: string | null;

  @Column('varchar', { name: 'user_agent', nullable: true })
  userAgent!: string | null;

  /** How the user proved who they are. */
  @Column('simple-array')
  methods!: Method[];

  /** When they did, if that was before the session began: a provider may not have asked again. */
  @Column('bigint', { name: 'signed_in_at', nullable: true })
  signedInAt!: number | null;

  @Column('bigint', { name: 'created_at' })
  createdAt!: number;

  @Column('bigint', { name: 'last_used_at' })
  lastUsedAt!: number;
}
