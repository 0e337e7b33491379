import { BackedUp, Sealed } from '@rolebook/database';
import { Column, Entity, PrimaryColumn } from 'typeorm';

@Entity('signing_keys')
@BackedUp()
export class SigningKey {
  @PrimaryColumn('bigint')
  id!: number;

  /** An RSA key, as a JSON Web Key. */
  @Column('text', { name: 'private_key' })
  @Sealed()
  privateKey!: string;

  @Column('bigint', { name: 'created_at' })
  createdAt!: number;

  /** When a newer key took over. */
  @Column('bigint', { name: 'retired_at', nullable: true })
  retiredAt!: number | null;
}
