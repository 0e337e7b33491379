import { Delete, Get, Post } from '@nestjs/common';
import {
  type CodeInput,
  codeInput,
  factorQuery,
  FactorsService,
  type NewFactor,
  newFactor,
} from '@rolebook/credentials';
import type { PageRequest } from '@rolebook/database';
import { policy, type UserDetails } from '@rolebook/directory';
import type { Collection, Resource } from '@rolebook/hypermedia';
import { translatable } from '@rolebook/languages';
import {
  Caller,
  FormOn,
  Id,
  idOf,
  Input,
  type Outcome,
  QueryInput,
  ResourceController,
  Restricted,
  Returns,
  ReturnsNothing,
  ReturnsPage,
  SelfOr,
  type SentParameters,
  SentQuery,
  ShownAs,
  WhileEnrolling,
} from '@rolebook/web';
import { FactorAssembler, FactorDto, factorsPath, RecoveryCodesDto } from './factor.assembler.js';
import { FactorPage } from './factor.page.js';
import { FactorsPage } from './factors.page.js';

/** What a browser sees once a factor counts, or the codes are new. */
export function withRecoveryCodes(notice: string): Outcome {
  return {
    notice,
    secretIn: ({ data }: Resource<{ recoveryCodes?: string[] }>) => data.recoveryCodes?.join('\n'),
    aboutSecret: translatable(
      'Keep these recovery codes somewhere safe: each signs you in once, and they are not shown again.',
    ),
    next: (visit) => factorsPath(idOf(visit)),
  };
}

@ResourceController('users/:id', 'Factors')
@WhileEnrolling(true)
export class FactorsController {
  constructor(
    private readonly factors: FactorsService,
    private readonly assembler: FactorAssembler,
  ) {}

  @Get('factors')
  @SelfOr('users:write')
  @ReturnsPage("List a user's second factors", FactorDto, 'factors')
  @ShownAs(FactorsPage)
  async list(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @QueryInput(factorQuery) query: PageRequest,
    @SentQuery() sent: SentParameters,
  ): Promise<Collection<FactorDto>> {
    const { owner, page } = await this.factors.list(actor, id, query);
    return this.assembler.toCollection(owner, page, sent, actor);
  }

  @Post('factors')
  @OwnFactors()
  @Returns('Begin to add an authenticator app', FactorDto, [201])
  @FormOn(FactorsPage, {})
  async add(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @Input(newFactor) input: NewFactor,
  ): Promise<Resource<FactorDto>> {
    return this.assembler.toResource(await this.factors.addTotp(actor, id, input), actor);
  }

  @Get('factors/:factorId')
  @SelfOr('users:write')
  @Returns('Read a factor, without its secret', FactorDto)
  @ShownAs(FactorPage)
  async get(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @Id('factorId') factorId: number,
  ): Promise<Resource<FactorDto>> {
    return this.assembler.toResource(await this.factors.get(actor, id, factorId), actor);
  }

  @Post('factors/:factorId/confirm')
  @OwnFactors()
  @Returns('Confirm a factor with its first code', FactorDto)
  @FormOn(FactorPage, withRecoveryCodes(translatable('The authenticator app was added.')))
  async confirm(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @Id('factorId') factorId: number,
    @Input(codeInput) input: CodeInput,
  ): Promise<Resource<FactorDto>> {
    return this.assembler.toResource(await this.factors.confirm(actor, id, factorId, input), actor);
  }

  @Delete('factors/:factorId')
  @SelfOr('users:write')
  @ReturnsNothing('Remove a factor')
  @FormOn(FactorsPage, {
    notice: translatable('The factor was removed.'),
    next: (visit) => factorsPath(idOf(visit)),
  })
  remove(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @Id('factorId') factorId: number,
  ): Promise<void> {
    return this.factors.remove(actor, id, factorId);
  }

  @Post('recovery-codes')
  @OwnFactors()
  @Returns('Replace the recovery codes', RecoveryCodesDto)
  @FormOn(FactorsPage, withRecoveryCodes(translatable('The old codes no longer work.')))
  async replaceRecoveryCodes(
    @Caller() actor: UserDetails,
    @Id() id: number,
  ): Promise<Resource<RecoveryCodesDto>> {
    return this.assembler.toRecoveryCodes(id, await this.factors.replaceRecoveryCodes(actor, id));
  }
}

export function OwnFactors(): MethodDecorator {
  return Restricted('the user, having just signed in', policy.addFactor);
}
