// The history keeps only what a change has replaced. The rest is in the present tables, so adding
// a user costs it nothing. A row held up to its `endedAt`, and not at that instant.
import { BackedUp } from '@rolebook/database';
import { Column, Entity, PrimaryColumn } from 'typeorm';

@Entity('past_grants')
@BackedUp()
export class PastGrant {
  @PrimaryColumn('bigint')
  id!: number;

  @Column('bigint', { name: 'user_id' })
  userId!: number;

  @Column('bigint', { name: 'role_id' })
  roleId!: number;

  @Column('integer')
  ordinal!: number;

  @Column('bigint', { name: 'expires_at', nullable: true })
  expiresAt!: number | null;

  @Column('bigint', { name: 'started_at' })
  startedAt!: number;

  @Column('bigint', { name: 'ended_at' })
  endedAt!: number;
}

/** A user existed for as long as they had a grant, so this needs no start. */
@Entity('past_users')
@BackedUp()
export class PastUser {
  @PrimaryColumn('bigint')
  id!: number;

  @Column('bigint', { name: 'user_id' })
  userId!: number;

  @Column('varchar')
  username!: string;

  @Column('boolean')
  enabled!: boolean;

  @Column('bigint', { name: 'ended_at' })
  endedAt!: number;
}

export interface RoleDefinition {
  name: string;
  permissions: string[];
  includes: number[];
}

@Entity('past_roles')
@BackedUp()
export class PastRole {
  @PrimaryColumn('bigint')
  id!: number;

  @Column('bigint', { name: 'role_id' })
  roleId!: number;

  /** Null for the time before the role was made. */
  @Column('simple-json', { nullable: true })
  definition!: RoleDefinition | null;

  @Column('bigint', { name: 'ended_at' })
  endedAt!: number;
}

/** One row: the first instant that the history can answer for. */
@Entity('history_start')
@BackedUp()
export class HistoryStart {
  @PrimaryColumn('bigint')
  id!: number;

  @Column('bigint')
  at!: number;
}
