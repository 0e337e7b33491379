import { Module } from '@nestjs/common';
import { CredentialsModule } from '@rolebook/credentials';
import { policy } from '@rolebook/directory';
import { Navigation, WebModule } from '@rolebook/web';
import { SignInCards } from './sign-in-cards.js';
import { SignInAssembler } from './sign-in.assembler.js';
import { SignInsController } from './sign-ins.controller.js';
import { SignInsPage } from './sign-ins.page.js';

@Module({
  imports: [CredentialsModule, WebModule],
  controllers: [SignInsController],
  providers: [SignInAssembler, SignInCards, SignInsPage],
  exports: [SignInCards],
})
export class SignInsModule {
  constructor(navigation: Navigation) {
    navigation.add({
      rel: 'sign-ins',
      path: '/sign-ins',
      label: 'Sign-ins',
      icon: 'M11.5 3.5h4v13h-4M3 10h9M9 7l3 3-3 3',
      order: 31,
      // Everyone else finds their own under My account.
      offerTo: (actor) => policy.readSignIns(actor, null),
    });
  }
}
