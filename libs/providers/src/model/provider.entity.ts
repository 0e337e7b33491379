import { BackedUp, Sealed } from '@rolebook/database';
import { Column, Entity, PrimaryColumn } from 'typeorm';

export const PROVIDER_KINDS = ['oidc', 'google', 'entra', 'github'] as const;
export type ProviderKind = (typeof PROVIDER_KINDS)[number];

/** Another service at which people sign in to Rolebook. */
@Entity('providers')
@BackedUp()
export class Provider {
  @PrimaryColumn('bigint')
  id!: number;

  /** The name never changes, since it is part of the callback address. */
  @Column('varchar')
  name!: string;

  @Column('varchar')
  title!: string;

  @Column('boolean')
  enabled!: boolean;

  @Column('varchar')
  kind!: ProviderKind;

  /** For GitHub, which has none, the address of its site. */
  @Column('varchar')
  issuer!: string;

  @Column('varchar', { name: 'client_id' })
  clientId!: string;

  @Column('text', { name: 'client_secret' })
  @Sealed()
  sealedSecret!: string;

  /** The email domains that it may vouch for, in lower case. */
  @Column('simple-json')
  domains!: string[];

  /** On GitHub, only members of this organization may sign in. */
  @Column('varchar', { nullable: true })
  organization!: string | null;

  @Column('boolean', { name: 'create_users' })
  createUsers!: boolean;

  /** The roles of the users that it creates. */
  @Column('simple-json', { name: 'role_ids' })
  roleIds!: number[];

  /** The roles that follow its groups. */
  @Column('simple-json', { name: 'group_role_ids' })
  groupRoles!: { group: string; roleId: number }[];

  @Column('boolean', { name: 'trusts_second_factor' })
  trustsSecondFactor!: boolean;
}
