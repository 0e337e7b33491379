import { BackedUp } from '@rolebook/database';
import { type Role, versionOf } from '@rolebook/directory';
import { Column, Entity, PrimaryColumn } from 'typeorm';

@Entity('applications')
@BackedUp()
export class Application {
  @PrimaryColumn('bigint')
  id!: number;

  /** The name never changes, since proxies are set up with it. */
  @Column('varchar')
  name!: string;

  /** What OpenID Connect knows it by. It never changes. */
  @Column('varchar', { name: 'client_id' })
  clientId!: string;

  @Column('varchar')
  title!: string;

  @Column('varchar', { nullable: true })
  url!: string | null;

  /** The name of the known product that it is, if any. */
  @Column('varchar', { nullable: true })
  product!: string | null;

  @Column('boolean', { name: 'requires_second_factor' })
  requiresSecondFactor!: boolean;

  @Column('simple-json', { name: 'redirect_uris' })
  redirectUris!: string[];

  @Column('simple-json', { name: 'post_logout_redirect_uris' })
  postLogoutRedirectUris!: string[];

  /** Where Rolebook posts a logout token, by OpenID Connect Back-Channel Logout. */
  @Column('varchar', { name: 'backchannel_logout_uri', nullable: true })
  backchannelLogoutUri!: string | null;

  @Column('boolean', { name: 'is_public' })
  public!: boolean;

  @Column('varchar', { name: 'secret_hash', nullable: true })
  secretHash!: string | null;

  /** Holders of any one may enter; with none, everyone may. Linked up from the role catalog. */
  roles!: Role[];
}

export function applicationVersion({ roles, ...columns }: Application): string {
  return versionOf([Object.entries(columns).toSorted(), roles.map(({ id }) => id)]);
}
