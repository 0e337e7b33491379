import { ShortLived } from '@rolebook/database';
import { Column, Entity, PrimaryColumn } from 'typeorm';

@Entity('spent_challenges')
@ShortLived()
export class SpentChallenge {
  @PrimaryColumn('varchar')
  challenge!: string;

  @Column('bigint', { name: 'expires_at' })
  expiresAt!: number;
}
