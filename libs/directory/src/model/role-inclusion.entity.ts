import { BackedUp } from '@rolebook/database';
import { Entity, PrimaryColumn } from 'typeorm';

/** Holders of the role also count as holders of the included one. */
@Entity('role_inclusions')
@BackedUp({ after: ['roles'] })
export class RoleInclusion {
  @PrimaryColumn('bigint', { name: 'role_id' })
  roleId!: number;

  @PrimaryColumn('bigint', { name: 'included_role_id' })
  includedRoleId!: number;
}
