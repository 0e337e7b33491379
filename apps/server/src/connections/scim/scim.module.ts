import { Module } from '@nestjs/common';
import { DirectoryModule } from '@rolebook/directory';
import { WebModule } from '@rolebook/web';
import { ScimDiscoveryController } from './scim-discovery.controller.js';
import { ScimGroupsController } from './scim-groups.controller.js';
import { ScimUsersController } from './scim-users.controller.js';

@Module({
  imports: [DirectoryModule, WebModule],
  controllers: [ScimUsersController, ScimGroupsController, ScimDiscoveryController],
})
export class ScimModule {}
