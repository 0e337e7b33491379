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

  @Column('varchar', { name: 'name_key', select: false })
  nameKey?: string;

  @Column('text', { name: 'search_text', select: false })
  searchText?: string;

  /** Linked up by the {@link RoleCatalog}, from the role's inclusions. */
  includes!: Role[];
}

export function roleVersion({ id, name, description, permissions, includes }: Role): string {
  return versionOf([id, name, description, permissions, includes.map((role) => role.id)]);
}
