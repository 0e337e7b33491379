import { ShortLived } from '@rolebook/database';
import { Column, Entity, PrimaryColumn } from 'typeorm';

export const THE_PAUSE = { id: 1 } as const;

/** Holds back every mail, on every instance. Its one row exists while the mail server fails. */
@Entity('outbox_pause')
@ShortLived()
export class OutboxPause {
  @PrimaryColumn('bigint')
  id!: number;

  /** In a row. */
  @Column('integer')
  failures!: number;

  /** When one instance may try one mail. While it does, the end of its lease. */
  @Column('bigint', { name: 'ends_at' })
  endsAt!: number;

  @Column('text')
  reason!: string;
}
