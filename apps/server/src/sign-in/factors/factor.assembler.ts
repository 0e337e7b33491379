import { Injectable } from '@nestjs/common';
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
import { collectionOf, offer, type SentParameters, toDto } from '@rolebook/web';
import { userLink } from '../../users/user.actions.js';
import { FactorDto, type RecoveryCodesDto } from './factor.dto.js';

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
            title: 'Confirm',
            method: 'POST',
            target: `${self}/confirm`,
            fields: fieldsOf(codeInput),
          })),
      delete: offer(policy.removeFactor(actor, owner), () => ({
        title: 'Remove',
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
    create: { title: 'Add authenticator app', method: 'POST', target: factorsPath(id), fields },
    'replace-recovery-codes': hasSecondFactor
      ? {
          title: 'Replace recovery codes',
          method: 'POST',
          target: `/users/${id}/recovery-codes`,
          fields: [],
        }
      : undefined,
  };
}
