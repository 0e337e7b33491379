import { BackedUp } from '@rolebook/database';
import { Column, Entity, PrimaryColumn } from 'typeorm';

export type Value = string | number | boolean | null | string[];
export type Changes = Record<string, { from: Value; to: Value }>;

export type AuditAction =
  | `${'user' | 'role' | 'application' | 'provider'}.${'created' | 'updated' | 'deleted'}`
  | `${'application' | 'provider'}.secret-replaced`
  | `grant.${'created' | 'updated' | 'revoked'}`
  | `token.${'created' | 'revoked'}`
  | `factor.${'created' | 'confirmed' | 'removed'}`
  | `identity.${'linked' | 'unlinked'}`
  | `request.${'created' | 'approved' | 'denied' | 'withdrawn'}`
  | 'recovery-codes.replaced'
  | 'session.ended'
  | 'user.signed-out'
  | 'password.changed'
  | `password-link.${'created' | 'used'}`
  | 'directory.appearance-changed'
  | `directory.mail-${'deleted' | 'tested'}`
  | `directory.${'imported' | 'exported' | 'backed-up' | 'restored' | 'keys-rotated'}`;

/** Holds names as well as ids, so that it stays readable once its actor or target is gone. */
@Entity('audit_events')
@BackedUp()
export class AuditEvent {
  @PrimaryColumn('bigint')
  id!: number;

  @Column('bigint')
  at!: number;

  @Column('bigint', { name: 'actor_id', nullable: true })
  actorId!: number | null;

  @Column('varchar', { name: 'actor_name' })
  actorName!: string;

  @Column('varchar')
  action!: AuditAction;

  @Column('varchar', { name: 'target_type' })
  targetType!: 'user' | 'role' | 'application' | 'provider' | 'directory';

  @Column('bigint', { name: 'target_id', nullable: true })
  targetId!: number | null;

  @Column('varchar', { name: 'target_name' })
  targetName!: string;

  /** On a deletion, the key of the target's name, by which the filters still find it. */
  @Column('varchar', { name: 'deleted_key', nullable: true })
  deletedKey!: string | null;

  /** The roles that the event concerns, as `,4,7,`. */
  @Column('text', { name: 'role_ids' })
  roleIds!: string;

  @Column('simple-json')
  changes!: Changes;
}
