import { BackedUp } from '@rolebook/database';
import { Column, Entity, JoinColumn, ManyToOne, PrimaryColumn, type Relation } from 'typeorm';
import { Role } from './role.entity.js';
import { User } from './user.entity.js';

/** The many-to-many relation between users and roles. An expired row stays, and is ignored. */
@Entity('grants')
@BackedUp({ after: ['users', 'roles'] })
export class Grant {
  @PrimaryColumn('bigint', { name: 'user_id' })
  userId!: number;

  @PrimaryColumn('bigint', { name: 'role_id' })
  roleId!: number;

  /** Orders one user's grants from oldest to newest. */
  @Column('integer')
  ordinal!: number;

  @Column('bigint', { name: 'expires_at', nullable: true })
  expiresAt!: number | null;

  /** Since when it has had this end, for the history. Zero if since before that begins. */
  @Column('bigint', { name: 'started_at' })
  startedAt?: number;

  @ManyToOne(() => User, (user) => user.grants, { onDelete: 'CASCADE' })
  @JoinColumn({ name: 'user_id' })
  user?: Relation<User>;

  @ManyToOne(() => Role)
  @JoinColumn({ name: 'role_id' })
  role!: Relation<Role>;
}

/** SQL for "this grant has not expired", with a placeholder for the present instant. */
export function isLive(alias: string): string {
  return `(${alias}.expires_at IS NULL OR ${alias}.expires_at > ?)`;
}
