import { Controller, HttpCode, Post, UseInterceptors } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { type NewPasskey, newPasskey, PasskeyEnrolment } from '@rolebook/credentials';
import type { UserDetails } from '@rolebook/directory';
import type { Resource } from '@rolebook/hypermedia';
import { translatable } from '@rolebook/languages';
import {
  Caller,
  FormOn,
  Id,
  Input,
  RepresentationInterceptor,
  WhileEnrolling,
} from '@rolebook/web';
import { FactorAssembler, type FactorDto } from './factor.assembler.js';
import { OwnFactors, withRecoveryCodes } from './factors.controller.js';
import { FactorsPage } from './factors.page.js';

/** Passkeys are added on the page only, so these routes are no part of the API. */
@Controller('users/:id/passkeys')
@ApiExcludeController()
@WhileEnrolling(true)
export class PasskeysController {
  constructor(
    private readonly enrolment: PasskeyEnrolment,
    private readonly assembler: FactorAssembler,
  ) {}

  @Post('options')
  @OwnFactors()
  @HttpCode(200)
  options(@Caller() actor: UserDetails, @Id() id: number): Promise<object> {
    return this.enrolment.options(actor, id);
  }

  @Post()
  @OwnFactors()
  @UseInterceptors(RepresentationInterceptor)
  @FormOn(FactorsPage, withRecoveryCodes(translatable('The passkey was added.')))
  async add(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @Input(newPasskey) input: NewPasskey,
  ): Promise<Resource<FactorDto>> {
    return this.assembler.toResource(await this.enrolment.add(actor, id, input), actor);
  }
}
