import { BackedUp, type Condition } from '@rolebook/database';
import { DAY_MS, HOUR_MS, type Role, type User } from '@rolebook/directory';
import { Column, Entity, PrimaryColumn } from 'typeorm';

export const STATES = ['pending', 'approved', 'denied', 'withdrawn', 'lapsed'] as const;
export type State = (typeof STATES)[number];
export type Outcome = Exclude<State, 'pending' | 'lapsed'>;

export const LAPSE_MS = 7 * DAY_MS;

/** A request is deleted with its user or its role. The audit trail keeps what was asked and decided. */
@Entity('access_requests')
@BackedUp({ after: ['users', 'roles'] })
export class AccessRequest {
  @PrimaryColumn('bigint')
  id!: number;

  @Column('bigint', { name: 'user_id' })
  userId!: number;

  @Column('bigint', { name: 'role_id' })
  roleId!: number;

  @Column('integer')
  hours!: number;

  @Column('text')
  reason!: string;

  @Column('bigint', { name: 'created_at' })
  createdAt!: number;

  /** Null while it is pending, and once it has lapsed. */
  @Column('varchar', { nullable: true })
  outcome!: Outcome | null;

  @Column('bigint', { name: 'decider_id', nullable: true })
  deciderId!: number | null;

  /** As it was then, since they may be gone by now. */
  @Column('varchar', { name: 'decider_name', nullable: true })
  deciderName!: string | null;

  @Column('bigint', { name: 'decided_at', nullable: true })
  decidedAt!: number | null;

  @Column('text', { nullable: true })
  comment!: string | null;
}

/** A request with its user and its role, as they are now. */
export interface RequestCase {
  request: AccessRequest;
  user: User;
  role: Role;
}

export function stateOf({ outcome, createdAt }: AccessRequest, now = Date.now()): State {
  return outcome ?? (now < createdAt + LAPSE_MS ? 'pending' : 'lapsed');
}

export function inState(state: State, now = Date.now()): Condition {
  if (state !== 'pending' && state !== 'lapsed') return ['outcome = ?', state];
  return [`outcome IS NULL AND created_at ${state === 'pending' ? '>' : '<='} ?`, now - LAPSE_MS];
}

/** When the access that it gave ends. */
export function endOfAccess({ outcome, decidedAt, hours }: AccessRequest): number | null {
  return outcome === 'approved' && decidedAt !== null ? decidedAt + hours * HOUR_MS : null;
}
