import { BackedUp } from '@rolebook/database';
import { Entity, PrimaryColumn } from 'typeorm';

@Entity('application_roles')
@BackedUp({ after: ['applications', 'roles'] })
export class ApplicationRole {
  @PrimaryColumn('bigint', { name: 'application_id' })
  applicationId!: number;

  @PrimaryColumn('bigint', { name: 'role_id' })
  roleId!: number;
}
