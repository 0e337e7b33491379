import { ShortLived } from '@rolebook/database';
import type { Method } from '@rolebook/directory';
import { digestOf } from '@rolebook/passwords';
import { Column, Entity, PrimaryColumn } from 'typeorm';

/** One sign-in to one application by OpenID Connect. Its code and tokens end with it. */
@Entity('oidc_grants')
@ShortLived()
export class ApplicationSession {
  /** The OpenID Connect library calls this row a grant. It has nothing to do with grants of roles. */
  @PrimaryColumn('varchar', { name: 'grant_id' })
  grantId!: string;

  @Column('bigint', { name: 'application_id' })
  applicationId!: number;

  @Column('bigint', { name: 'user_id' })
  userId!: number;

  /** The browser's session that signed in, which this one may outlive. Null if it is from version 0.2. */
  @Column('varchar', { name: 'session_hash', nullable: true })
  sessionHash!: string | null;

  /** How the user signed in. Empty if it is from version 0.2. */
  @Column('simple-array')
  methods!: Method[];

  /** As the protocol's library wrote it. */
  @Column('simple-json')
  payload!: {
    openid?: { scope?: string };
    jti: string;
    exp: number;
    accountId?: string;
    clientId?: string;
  };

  /** No other of the user's has the same, so it is also the id in the API. */
  @Column('bigint', { name: 'created_at' })
  createdAt!: number;

  /** When it last got a refresh token. Null until its code is redeemed. */
  @Column('bigint', { name: 'refreshed_at', nullable: true })
  refreshedAt!: number | null;

  @Column('bigint', { name: 'expires_at' })
  expiresAt!: number;

  /** The roles that the application has learnt of. Losing one of them ends this session. */
  @Column('simple-json', { name: 'told_role_ids', nullable: true })
  toldRoleIds!: number[] | null;

  /** When `AccessRechecks` next looks at it. Only for an application that takes logouts. */
  @Column('bigint', { name: 'recheck_at', nullable: true })
  recheckAt!: number | null;
}

/** What ID tokens and logout tokens call the session. */
export function sidOf(grantId: string): string {
  return digestOf(grantId);
}

export function scopesOf({ payload }: Pick<ApplicationSession, 'payload'>): string[] {
  return payload.openid?.scope?.split(' ') ?? [];
}
