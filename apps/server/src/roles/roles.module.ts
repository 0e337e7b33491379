import { Module } from '@nestjs/common';
import { AuditModule } from '../audit/audit.module.js';
import { UsersModule } from '../users/users.module.js';
import { AddRolePage } from './pages/add-role.page.js';
import { DeleteRolePage } from './pages/delete-role.page.js';
import { MembersPage } from './pages/members.page.js';
import { RolePage } from './pages/role.page.js';
import { RolesPage } from './pages/roles.page.js';
import { RolePagesController } from './role-pages.controller.js';
import { RoleRefModule } from './role-ref.module.js';
import { RoleAssembler } from './role.assembler.js';
import { RolesController } from './roles.controller.js';

@Module({
  imports: [AuditModule, RoleRefModule, UsersModule],
  controllers: [RolesController, RolePagesController],
  providers: [RoleAssembler, AddRolePage, DeleteRolePage, MembersPage, RolePage, RolesPage],
})
export class RolesModule {}
