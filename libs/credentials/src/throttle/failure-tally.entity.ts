import { ShortLived } from '@rolebook/database';
import { Column, Entity, PrimaryColumn } from 'typeorm';

/** The failed sign-ins of one subject: an address, or an account at an address. */
@Entity('sign_in_failures')
@ShortLived()
export class FailureTally {
  /** A digest, since people also type their password into the username field. */
  @PrimaryColumn('varchar')
  subject!: string;

  @Column('integer')
  failures!: number;

  /** How many failures were wrong current passwords. A successful sign-in does not clear these. */
  @Column('integer', { name: 'lasting_failures' })
  lastingFailures!: number;

  @Column('bigint', { name: 'blocked_until' })
  blockedUntil!: number;

  @Column('bigint', { name: 'forget_at' })
  forgetAt!: number;
}
