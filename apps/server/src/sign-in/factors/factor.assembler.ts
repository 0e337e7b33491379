import { Injectable } from '@nestjs/common';
import { ApiProperty, ApiPropertyOptional, ApiSchema } from '@nestjs/swagger';
import { codeInput, type Factor, newFactor, type OwnedFactor } from '@rolebook/credentials';
import type { Page } from '@rolebook/database';
import { type Actor, policy, type User } from '@rolebook/directory';
import {
  type Actions,
  type Collection,
  fieldsOf,
  Resource,
  withOverrides,
} from '@rolebook/hypermedia';
import { translatable } from '@rolebook/languages';
import {
  collectionOf,
  Exposed,
  ExposedTime,
  offer,
  type SentParameters,
  toDto,
} from '@rolebook/web';
import { userLink } from '../../users/user.actions.js';

@ApiSchema({ name: 'Factor' })
export class FactorDto {
  @Exposed({ type: 'integer' }) id!: number;
  @Exposed({ enum: ['totp', 'passkey'] }) type!: string;
  @Exposed() name!: string;
  @Exposed() confirmed!: boolean;
  @ExposedTime() createdAt!: string;
  @ExposedTime({ nullable: true }) lastUsedAt!: string | null;
  @ApiPropertyOptional({ description: 'Base32. Only in the response that creates the factor.' })
  secret?: string;
  @ApiPropertyOptional({ description: 'The same as an otpauth URI, for a QR code.' }) uri?: string;
  @ApiPropertyOptional({
    type: [String],
    description: "Only when a user's first factor is confirmed.",
  })
  recoveryCodes?: string[];
}

@ApiSchema({ name: 'RecoveryCodes' })
export class RecoveryCodesDto {
  @ApiProperty({ type: [String] }) recoveryCodes!: string[];
}

@Injectable()
export class FactorAssembler {
  toResource(
    { owner, factor, setup, recoveryCodes }: OwnedFactor,
    actor: Actor,
  ): Resource<FactorDto> {
    const self = `${factorsPath(owner.id)}/${factor.id}`;
    const dto = toDto(FactorDto, factor, { ...setup, recoveryCodes });
    return new Resource(dto, { self, user: userLink(actor, owner) }, () => ({
      confirm: factor.confirmed
        ? undefined
        : offer(policy.addFactor(actor, owner.id), () => ({
            title: translatable('Confirm'),
            method: 'POST',
            target: `${self}/confirm`,
            fields: fieldsOf(codeInput),
          })),
      delete: offer(policy.removeFactor(actor, owner), () => ({
        title: translatable('Remove'),
        method: 'DELETE',
        target: self,
        fields: [],
      })),
    }));
  }

  toCollection(
    owner: User,
    page: Page<Factor>,
    sent: SentParameters,
    actor: Actor,
  ): Collection<FactorDto> {
    return collectionOf({
      rel: 'factors',
      path: factorsPath(owner.id),
      page,
      sent,
      toResource: (factor) => this.toResource({ owner, factor }, actor),
      actions: () => offer(policy.addFactor(actor, owner.id), () => ownActions(owner)) ?? {},
    });
  }

  toRecoveryCodes(ownerId: number, recoveryCodes: string[]): Resource<RecoveryCodesDto> {
    return new Resource({ recoveryCodes }, { factors: factorsPath(ownerId) });
  }
}

export function factorsPath(ownerId: number): string {
  return `/users/${ownerId}/factors`;
}

function ownActions({ id, hasSecondFactor }: User): Actions {
  const fields = withOverrides(fieldsOf(newFactor), ({ name }) =>
    name === 'type' ? { type: 'hidden', value: 'totp' } : undefined,
  );
  return {
    create: {
      title: translatable('Add authenticator app'),
      method: 'POST',
      target: factorsPath(id),
      fields,
    },
    'replace-recovery-codes': hasSecondFactor
      ? {
          title: translatable('Replace recovery codes'),
          method: 'POST',
          target: `/users/${id}/recovery-codes`,
          fields: [],
        }
      : undefined,
  };
}
