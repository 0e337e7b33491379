import { BackedUp } from '@rolebook/database';
import { Column, Entity, PrimaryColumn } from 'typeorm';

/** The link between a user and their account at a provider. A user has at most one there. */
@Entity('identities')
@BackedUp({ after: ['users', 'providers'] })
export class Identity {
  @PrimaryColumn('bigint')
  id!: number;

  @Column('bigint', { name: 'user_id' })
  userId!: number;

  @Column('bigint', { name: 'provider_id' })
  providerId!: number;

  /** The provider's `sub`. */
  @Column('varchar')
  subject!: string;

  /** What the link is found by, since MySQL ignores trailing spaces when it compares text. */
  @Column('varchar', { name: 'subject_hash' })
  subjectHash!: string;

  /** The account's email or name at the last sign-in. It is shown, and decides nothing. */
  @Column('varchar', { nullable: true })
  label!: string | null;

  @Column('bigint', { name: 'created_at' })
  createdAt!: number;

  @Column('bigint', { name: 'last_used_at', nullable: true })
  lastUsedAt!: number | null;
}
