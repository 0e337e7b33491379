import { Module } from '@nestjs/common';
import { AuditModule } from '../audit/audit.module.js';
import { RoleRefModule } from '../roles/role-ref.module.js';
import { AuthoritiesPage } from './grants/authorities.page.js';
import { GrantAssembler } from './grants/grant.assembler.js';
import { GrantsController } from './grants/grants.controller.js';
import { GrantsPage } from './grants/grants.page.js';
import { AddUserPage } from './pages/add-user.page.js';
import { DeleteUserPage } from './pages/delete-user.page.js';
import { UserPart } from './pages/user-part.js';
import { UserPage } from './pages/user.page.js';
import { UsersPage } from './pages/users.page.js';
import { TokenAssembler } from './tokens/token.assembler.js';
import { TokensController } from './tokens/tokens.controller.js';
import { TokensPage } from './tokens/tokens.page.js';
import { UserPagesController } from './user-pages.controller.js';
import { UserAssembler } from './user.assembler.js';
import { UsersController } from './users.controller.js';

@Module({
  imports: [AuditModule, RoleRefModule],
  controllers: [UsersController, GrantsController, TokensController, UserPagesController],
  providers: [
    UserAssembler,
    GrantAssembler,
    TokenAssembler,
    AddUserPage,
    AuthoritiesPage,
    DeleteUserPage,
    GrantsPage,
    TokensPage,
    UserPage,
    UserPart,
    UsersPage,
  ],
  exports: [UserAssembler, GrantAssembler],
})
export class UsersModule {}
