import { BackedUp } from '@rolebook/database';
import { Entity, PrimaryColumn } from 'typeorm';

@Entity('recovery_codes')
@BackedUp({ after: ['users'] })
export class RecoveryCode {
  @PrimaryColumn('bigint', { name: 'user_id' })
  userId!: number;

  @PrimaryColumn('varchar', { name: 'code_hash' })
  codeHash!: string;
}
