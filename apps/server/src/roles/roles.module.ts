import { Module } from '@nestjs/common';
import { ConfigModule } from '@rolebook/config';
import { DirectoryModule, policy } from '@rolebook/directory';
import { translatable } from '@rolebook/languages';
import { Navigation, WebModule } from '@rolebook/web';
import { AuditModule } from '../governance/audit/audit.module.js';
import { RoleRefModule } from '../users/role-refs/role-ref.module.js';
import { UsersModule } from '../users/users.module.js';
import { MembersController } from './members.controller.js';
import { AddRolePage } from './pages/add-role.page.js';
import { DeleteRolePage } from './pages/delete-role.page.js';
import { MembersPage } from './pages/members.page.js';
import { RolePage } from './pages/role.page.js';
import { RolesPage } from './pages/roles.page.js';
import { RolePagesController } from './role-pages.controller.js';
import { RoleAssembler } from './role.assembler.js';
import { RolesController } from './roles.controller.js';

@Module({
  imports: [AuditModule, ConfigModule, DirectoryModule, RoleRefModule, UsersModule, WebModule],
  controllers: [RolesController, MembersController, RolePagesController],
  providers: [RoleAssembler, AddRolePage, DeleteRolePage, MembersPage, RolePage, RolesPage],
})
export class RolesModule {
  constructor(navigation: Navigation) {
    navigation.add({
      rel: 'roles',
      path: '/roles',
      label: translatable('Roles'),
      icon: 'M10 2.5 4 5v4.5c0 3.8 2.4 6.6 6 8 3.6-1.4 6-4.2 6-8V5l-6-2.5ZM7.5 10l1.8 1.8L12.7 8',
      order: 20,
      offerTo: (actor) => policy.hold(actor, 'roles:read'),
    });
  }
}
