import { BackedUp } from '@rolebook/database';
import { Entity, PrimaryColumn } from 'typeorm';

/** A user whose email was last changed by someone else who is no admin, and may be that one's own. */
@Entity('doubtful_emails')
@BackedUp({ after: ['users'] })
export class DoubtfulEmail {
  @PrimaryColumn('bigint', { name: 'user_id' })
  userId!: number;
}
