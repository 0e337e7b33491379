import { BackedUp } from '@rolebook/database';
import { type Role, versionOf } from '@rolebook/directory';
import { Column, Entity, PrimaryColumn } from 'typeorm';
import type { ClaimRules } from './claim-rules.js';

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

  /** Extra claims by name. */
  @Column('simple-json', { nullable: true })
  claims!: ClaimRules;

  /** Whether it is told only of the roles that it names. */
  @Column('boolean', { name: 'limit_groups' })
  limitGroups!: boolean;

  /** The `aud` of its access tokens. It makes the application an API. */
  @Column('varchar', { nullable: true })
  audience!: string | null;

  /** The APIs that it may get tokens for. By id, since a name can pass to a new application. */
  @Column('simple-json', { name: 'api_ids', nullable: true })
  apiIds!: number[];

  /** The id of the user whose tokens it gets by client credentials. */
  @Column('bigint', { name: 'service_user_id', nullable: true })
  serviceUser!: number | null;

  /** Whether people may sign in to it with a code, by RFC 8628. */
  @Column('boolean', { name: 'device_flow' })
  deviceFlow!: boolean;

  /** The names of the applications in `apiIds`. */
  apis!: string[];

  /** The roles that `claims` names. Linked up from the role catalog. */
  claimRoles!: Role[];

  /** Holders of any one may enter; with none, everyone may. Linked up from the role catalog. */
  roles!: Role[];
}

/** The roles in `roles` or `claims`. */
export function namedRoles({ roles, claimRoles }: Application): Role[] {
  return [...new Set([...roles, ...claimRoles])];
}

/** No person enters it: all that it does is to get tokens as its service user. */
export function isOnlyService(
  application: Partial<
    Pick<Application, 'serviceUser' | 'url' | 'audience' | 'deviceFlow' | 'redirectUris'>
  >,
): boolean {
  const { serviceUser, url, audience, deviceFlow, redirectUris } = application;
  return Boolean(serviceUser) && !url && !audience && !deviceFlow && !redirectUris?.length;
}

export function applicationVersion({
  roles,
  claimRoles: _claimRoles,
  ...columns
}: Application): string {
  return versionOf([Object.entries(columns).toSorted(), roles.map(({ id }) => id)]);
}
