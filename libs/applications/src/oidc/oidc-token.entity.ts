import { ShortLived } from '@rolebook/database';
import { Column, Entity, PrimaryColumn } from 'typeorm';

/** A code, an access token or a refresh token. */
@Entity('oidc_tokens')
@ShortLived()
export class OidcToken {
  @PrimaryColumn('varchar', { name: 'secret_hash' })
  secretHash!: string;

  @Column('varchar', { name: 'grant_id' })
  grantId!: string;

  /** As the protocol's library wrote it, less the token itself. */
  @Column('simple-json')
  payload!: object;

  @Column('boolean', { name: 'is_consumed' })
  isConsumed!: boolean;

  @Column('bigint', { name: 'expires_at' })
  expiresAt!: number;
}
