import { Module } from '@nestjs/common';
import { CredentialsModule } from '@rolebook/credentials';
import { DirectoryModule, policy } from '@rolebook/directory';
import { HooksModule } from '@rolebook/hooks';
import { translatable } from '@rolebook/languages';
import { Navigation, WebModule } from '@rolebook/web';
import { BulkController } from './bulk/bulk.controller.js';
import { AuthoritiesPage } from './grants/authorities.page.js';
import { GrantAssembler } from './grants/grant.assembler.js';
import { GrantsController } from './grants/grants.controller.js';
import { GrantsPage } from './grants/grants.page.js';
import { AddUserPage } from './pages/add-user.page.js';
import { DeleteUserPage } from './pages/delete-user.page.js';
import { UserPart } from './pages/user-part.js';
import { UserPage } from './pages/user.page.js';
import { UsersPage } from './pages/users.page.js';
import { RoleRefModule } from './role-refs/role-ref.module.js';
import { UserPagesController } from './user-pages.controller.js';
import { UserAssembler } from './user.assembler.js';
import { UsersController } from './users.controller.js';

@Module({
  imports: [CredentialsModule, DirectoryModule, HooksModule, RoleRefModule, WebModule],
  controllers: [UsersController, BulkController, GrantsController, UserPagesController],
  providers: [
    UserAssembler,
    GrantAssembler,
    AddUserPage,
    AuthoritiesPage,
    DeleteUserPage,
    GrantsPage,
    UserPage,
    UserPart,
    UsersPage,
  ],
  exports: [UserAssembler, GrantAssembler, UserPart],
})
export class UsersModule {
  constructor(navigation: Navigation) {
    navigation.add(
      {
        rel: 'users',
        path: '/users',
        label: 'Users',
        icon: 'M8 9a3 3 0 1 0 0-6 3 3 0 0 0 0 6Zm-6 8c0-3 2.5-5 6-5s6 2 6 5M13 3.3a3 3 0 0 1 0 5.4m3 4.3c1.3.9 2 2.2 2 4',
        order: 10,
        offerTo: (actor) => policy.hold(actor, 'users:read'),
      },
      {
        rel: 'me',
        path: '/me',
        label: translatable('My account'),
        icon: 'M10 10a3.3 3.3 0 1 0 0-6.6A3.3 3.3 0 0 0 10 10Zm-6 7c.5-2.7 2.7-4.2 6-4.2s5.5 1.5 6 4.2',
        order: 100,
      },
    );
  }
}
