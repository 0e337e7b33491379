import { BackedUp } from '@rolebook/database';
import { Entity, PrimaryColumn } from 'typeorm';

/** There is a row for each user whose `hasUnconfirmedEmail` is true. */
@Entity('doubtful_emails')
@BackedUp({ after: ['users'] })
export class UnconfirmedEmail {
  @PrimaryColumn('bigint', { name: 'user_id' })
  userId!: number;
}
