import { BackedUp } from '@rolebook/database';
import { Column, Entity, PrimaryColumn } from 'typeorm';
import { versionOf } from '../refusals/version.js';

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

  @Column('varchar', { name: 'name_key', select: false })
  nameKey?: string;

  @Column('text', { name: 'search_text', select: false })
  searchText?: string;

  /** Linked up by the {@link RoleCatalog}, from the role's inclusions. */
  includes!: Role[];
}

export function roleVersion(role: Role): string {
  const { id, name, description, permissions, includes } = role;
  const state = [id, name, description, permissions, includes.map((included) => included.id)];
  return versionOf(role.requiresSecondFactor ? [...state, true] : state);
}
