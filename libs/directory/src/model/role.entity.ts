import { BackedUp } from '@rolebook/database';
import { Column, Entity, PrimaryColumn } from 'typeorm';
import { versionOf } from '../refusals/version.js';

const DEFAULT_MAX_HOURS = 24;

@Entity('roles')
@BackedUp()
export class Role {
  @PrimaryColumn('bigint')
  id!: number;

  @Column('varchar')
  name!: string;

  @Column('varchar', { nullable: true })
  description!: string | null;

  @Column('simple-json')
  permissions!: string[];

  /** Binds all who hold the role in effect. */
  @Column('boolean', { name: 'requires_second_factor' })
  requiresSecondFactor!: boolean;

  /** Another system may see it, and decide on its name and members. */
  @Column('boolean')
  provisioned!: boolean;

  @Column('varchar', { name: 'external_id', nullable: true })
  externalId!: string | null;

  /** What that system calls it, if no role could have that name. */
  @Column('varchar', { name: 'group_name', nullable: true })
  groupName!: string | null;

  @Column('varchar', { name: 'group_name_key', nullable: true, select: false })
  groupNameKey?: string | null;

  /** The role whose holders decide on requests for this one. With none, it cannot be asked for. */
  @Column('bigint', { name: 'approvers_id', nullable: true })
  approversId?: number | null;

  /** The longest that it can be asked for. */
  @Column('integer', { name: 'max_hours' })
  maxHours!: number;

  @Column('varchar', { name: 'name_key', select: false })
  nameKey?: string;

  @Column('text', { name: 'search_text', select: false })
  searchText?: string;

  /** Linked up by the {@link RoleCatalog}, from the role's inclusions. */
  includes!: Role[];

  /** Linked up by the {@link RoleCatalog}, from `approversId`. */
  approvers!: Role | null;
}

export function blankRole(id: number, name: string): Role {
  return {
    id,
    name,
    description: null,
    permissions: [],
    includes: [],
    requiresSecondFactor: false,
    provisioned: false,
    externalId: null,
    groupName: null,
    approvers: null,
    maxHours: DEFAULT_MAX_HOURS,
  };
}

export function roleVersion(role: Role): string {
  const { id, name, description, permissions, includes } = role;
  const state = [id, name, description, permissions, includes.map((included) => included.id)];
  // A role that uses none of the later fields keeps the tag that version 0.1 gave it.
  const later = [
    role.requiresSecondFactor,
    role.provisioned,
    role.externalId,
    role.approvers?.id,
    role.maxHours !== DEFAULT_MAX_HOURS && role.maxHours,
  ];
  return versionOf(later.some(Boolean) ? [...state, ...later] : state);
}
