import { ShortLived } from '@rolebook/database';
import { Column, Entity, PrimaryColumn } from 'typeorm';

@Entity('sessions')
@ShortLived()
export class Session {
  @PrimaryColumn('varchar', { name: 'secret_hash' })
  secretHash!: string;

  @Column('bigint', { name: 'user_id' })
  userId!: number;

  @Column('bigint', { name: 'created_at' })
  createdAt!: number;

  @Column('bigint', { name: 'last_used_at' })
  lastUsedAt!: number;
}
