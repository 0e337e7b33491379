import { ShortLived } from '@rolebook/database';
import { Column, Entity, PrimaryColumn } from 'typeorm';

/**
 * Lets one session through one application's gate. It begins as a code in a URL, with a `state`,
 * and gets a new secret when that is exchanged for the cookie. It ends with the session.
 */
@Entity('gate_passes')
@ShortLived()
export class GateSession {
  @PrimaryColumn('varchar', { name: 'secret_hash' })
  secretHash!: string;

  @Column('bigint', { name: 'application_id' })
  applicationId!: number;

  @Column('varchar', { name: 'session_hash' })
  sessionHash!: string;

  /** The digest of what the browser that asked for the code holds. */
  @Column('varchar', { nullable: true })
  state!: string | null;

  @Column('text', { name: 'return_path', nullable: true })
  returnPath!: string | null;

  @Column('bigint', { name: 'created_at' })
  createdAt!: number;
}
