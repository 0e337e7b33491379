import { OutboxEntry, ShortLived } from '@rolebook/database';
import { Column, Entity, PrimaryColumn } from 'typeorm';

/** Tells an application that one of its sessions has ended. It outlasts the deletion of the user. */
@Entity('logouts')
@ShortLived()
export class Logout extends OutboxEntry {
  /** Random, since a sign-out takes no lock on the counters. */
  @PrimaryColumn('varchar')
  id!: string;

  @Column('bigint', { name: 'application_id' })
  applicationId!: number;

  @Column('bigint', { name: 'user_id' })
  userId!: number;

  @Column('varchar')
  sid!: string;
}
