import { ShortLived } from '@rolebook/database';
import { Column, Entity, PrimaryColumn } from 'typeorm';

/** An account's wrong codes in a row, from any address. */
@Entity('code_failures')
@ShortLived()
export class CodeFailures {
  @PrimaryColumn('bigint', { name: 'user_id' })
  userId!: number;

  @Column('integer')
  failures!: number;

  @Column('bigint', { name: 'blocked_until' })
  blockedUntil!: number;
}
