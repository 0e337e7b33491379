import { ShortLived } from '@rolebook/database';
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

  /** As the protocol's library wrote it. */
  @Column('simple-json')
  payload!: object;

  @Column('bigint', { name: 'created_at' })
  createdAt!: number;

  /** When it last got a refresh token. Null until its code is redeemed. */
  @Column('bigint', { name: 'refreshed_at', nullable: true })
  refreshedAt!: number | null;

  @Column('bigint', { name: 'expires_at' })
  expiresAt!: number;
}
