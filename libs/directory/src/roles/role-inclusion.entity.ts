import { Entity, JoinColumn, ManyToOne, PrimaryColumn, type Relation } from 'typeorm';
import { Role } from './role.entity.js';

/** Holders of `role` also count as holders of `includedRole`. */
@Entity('role_inclusions')
export class RoleInclusion {
  @PrimaryColumn('bigint', { name: 'role_id' })
  roleId!: number;

  @PrimaryColumn('bigint', { name: 'included_role_id' })
  includedRoleId!: number;

  @ManyToOne(() => Role, { onDelete: 'CASCADE' })
  @JoinColumn({ name: 'role_id' })
  role?: Relation<Role>;

  @ManyToOne(() => Role)
  @JoinColumn({ name: 'included_role_id' })
  includedRole?: Relation<Role>;
}
