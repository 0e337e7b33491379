import { Module } from '@nestjs/common';
import { DirectoryModule, policy } from '@rolebook/directory';
import { ProvidersModule } from '@rolebook/providers';
import { Navigation, WebModule } from '@rolebook/web';
import { RoleRefModule } from '../../../users/role-refs/role-ref.module.js';
import { GroupRoleFormsController } from './group-role-forms.controller.js';
import { AddProviderPage } from './pages/add-provider.page.js';
import { DeleteProviderPage } from './pages/delete-provider.page.js';
import { ProviderPage } from './pages/provider.page.js';
import { ProvidersPage } from './pages/providers.page.js';
import { ProviderPagesController } from './provider-pages.controller.js';
import { ProviderAssembler } from './provider.assembler.js';
import { ProvidersController } from './providers.controller.js';

@Module({
  imports: [DirectoryModule, ProvidersModule, RoleRefModule, WebModule],
  controllers: [ProvidersController, ProviderPagesController, GroupRoleFormsController],
  providers: [ProviderAssembler, AddProviderPage, DeleteProviderPage, ProviderPage, ProvidersPage],
})
export class ProviderRoutesModule {
  constructor(navigation: Navigation) {
    navigation.add({
      rel: 'providers',
      path: '/providers',
      label: 'Providers',
      icon: 'M10 17.5a7.5 7.5 0 1 0 0-15 7.5 7.5 0 0 0 0 15Zm0 0c-4-4-4-11 0-15 4 4 4 11 0 15ZM2.5 10h15',
      order: 33,
      offerTo: policy.beAdmin,
    });
  }
}
