import { Module } from '@nestjs/common';
import { CredentialsModule } from '@rolebook/credentials';
import { DirectoryModule, policy } from '@rolebook/directory';
import { Navigation, WebModule } from '@rolebook/web';
import { TokensModule } from '../../sign-in/tokens/tokens.module.js';
import { ConnectionsAssembler } from './connections.assembler.js';
import { ConnectionsController } from './connections.controller.js';
import { ConnectionsPage } from './connections.page.js';
import { LdapDescription } from './ldap-description.js';

@Module({
  imports: [CredentialsModule, DirectoryModule, TokensModule, WebModule],
  controllers: [ConnectionsController],
  providers: [ConnectionsAssembler, ConnectionsPage, LdapDescription],
})
export class ConnectionsModule {
  constructor(navigation: Navigation) {
    navigation.add({
      rel: 'connections',
      path: '/connections',
      label: 'Connections',
      icon: 'M7 2.5v4m6-4v4M4.5 6.5h11V10a5.5 5.5 0 0 1-11 0V6.5Zm5.5 9V18',
      order: 35,
      offerTo: policy.beAdmin,
    });
  }
}
