import { Module } from '@nestjs/common';
import { ScimDiscoveryController } from './scim-discovery.controller.js';
import { ScimGroupsController } from './scim-groups.controller.js';
import { ScimUsersController } from './scim-users.controller.js';

@Module({ controllers: [ScimUsersController, ScimGroupsController, ScimDiscoveryController] })
export class ScimModule {}
