import { ShortLived } from '@rolebook/database';
import { Column, Entity, PrimaryColumn } from 'typeorm';

/** How many mails have come under one cap in its present hour. */
@Entity('mail_counts')
@ShortLived()
export class MailCount {
  @PrimaryColumn('varchar')
  name!: string;

  @Column('integer')
  mails!: number;

  @Column('bigint', { name: 'expires_at' })
  expiresAt!: number;
}
