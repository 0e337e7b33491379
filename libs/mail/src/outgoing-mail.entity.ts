import { OutboxEntry, ShortLived } from '@rolebook/database';
import { Column, Entity, PrimaryColumn } from 'typeorm';

/** In the order in which they are sent: someone is waiting for a reset, and invitations come in bulk. */
export const MAIL_KINDS = ['reset', 'invitation', 'notice'] as const;

/** Left out of backups, since a restore would send again what has been sent since. */
@Entity('outbox')
@ShortLived()
export class OutgoingMail extends OutboxEntry {
  @PrimaryColumn('bigint')
  id!: number;

  @Column('varchar')
  kind!: (typeof MAIL_KINDS)[number];

  @Column('varchar')
  recipient!: string;

  @Column('varchar')
  subject!: string;

  /** Plain text, with no secret in it. */
  @Column('text')
  body!: string;

  /** The link that ends the body once it is sent. Deleting the link deletes the mail. */
  @Column('bigint', { name: 'link_id', nullable: true })
  linkId!: number | null;

  /** When it was refused for good. It then stays only for admins to see. */
  @Column('bigint', { name: 'refused_at', nullable: true })
  refusedAt!: number | null;
}
