import { BackedUp } from '@rolebook/database';
import type { Method, Reason } from '@rolebook/directory';
import { Column, Entity, PrimaryColumn } from 'typeorm';

/** Anyone can cause a `failed` entry. The other two take someone who has proved who they are. */
export const OUTCOMES = ['succeeded', 'failed', 'refused'] as const;
export type Outcome = (typeof OUTCOMES)[number];

/** An entry of the sign-in log. It holds names too, so it stays readable after a deletion. */
@Entity('sign_ins')
@BackedUp()
export class SignIn {
  /** A digest of the entry and its hour, so that every instance adds a repeat to the same row. */
  @PrimaryColumn('bigint')
  id!: number;

  /** The time of the latest repeat. */
  @Column('bigint')
  at!: number;

  @Column('varchar')
  outcome!: Outcome;

  @Column('varchar', { nullable: true })
  reason!: Reason['code'] | null;

  @Column('bigint', { name: 'user_id', nullable: true })
  userId!: number | null;

  @Column('varchar', { nullable: true })
  username!: string | null;

  @Column('bigint', { name: 'application_id', nullable: true })
  applicationId!: number | null;

  @Column('varchar', { name: 'application_name', nullable: true })
  applicationName!: string | null;

  @Column('varchar', { name: 'application_title', nullable: true })
  applicationTitle!: string | null;

  @Column('simple-array')
  methods!: readonly Method[];

  @Column('varchar', { nullable: true })
  address!: string | null;

  @Column('varchar', { name: 'user_agent', nullable: true })
  userAgent!: string | null;

  /** What a client sent, if that is why it failed. */
  @Column('varchar', { name: 'redirect_uri', nullable: true })
  redirectUri!: string | null;

  @Column('bigint', { name: 'attempts' })
  count!: number;
}
