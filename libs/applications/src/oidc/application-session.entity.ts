import { ShortLived } from '@rolebook/database';
import { Column, Entity, PrimaryColumn } from 'typeorm';

/** One sign-in to one application. Its code and tokens end with it. */
@Entity('oidc_grants')
@ShortLived()
export class OidcGrant {
  @PrimaryColumn('varchar', { name: 'grant_id' })
  grantId!: string;

  @Column('bigint', { name: 'application_id' })
  applicationId!: number;

  @Column('bigint', { name: 'user_id' })
  userId!: number;

  /** The session that signed in, which the grant may outlive. Null in grants from older releases. */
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
