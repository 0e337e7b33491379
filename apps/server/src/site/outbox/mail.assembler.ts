import { Injectable } from '@nestjs/common';
import type { Page } from '@rolebook/database';
import { type Actor, policy, type UserDetails } from '@rolebook/directory';
import {
  type Action,
  type Collection,
  fieldsOf,
  Resource,
  withOverrides,
} from '@rolebook/hypermedia';
import { Outbox, type OutgoingMail, type TestResult } from '@rolebook/mail';
import { collectionOf, offer, type SentParameters, toDto } from '@rolebook/web';
import { MailDto } from './mail.dto.js';
import { newTestMail } from './outbox.schemas.js';
import { TestMailDto } from './test-mail.dto.js';

export const OUTBOX_PATH = '/outbox';

@Injectable()
export class MailAssembler {
  constructor(private readonly outbox: Outbox) {}

  toResource(mail: OutgoingMail, actor: Actor): Resource<MailDto> {
    const self = `${OUTBOX_PATH}/${mail.id}`;
    return new Resource(toDto(MailDto, mail), { self }, () => ({
      delete: offer(policy.administer(actor), () => ({
        title: 'Delete',
        method: 'DELETE',
        target: self,
        fields: [],
      })),
    }));
  }

  toCollection(
    page: Page<OutgoingMail>,
    sent: SentParameters,
    actor: UserDetails,
  ): Collection<MailDto> {
    return collectionOf({
      rel: 'mails',
      path: OUTBOX_PATH,
      page,
      sent,
      toResource: (mail) => this.toResource(mail, actor),
      actions: () => ({ 'send-test': this.outbox.isEnabled ? testAction(actor) : undefined }),
    });
  }

  /** A test cannot be read again, so the resource stands for the outbox. */
  toTestResource(result: TestResult): Resource<TestMailDto> {
    return new Resource(toDto(TestMailDto, result), { self: OUTBOX_PATH });
  }
}

function testAction(actor: UserDetails): Action | undefined {
  return offer(policy.administer(actor), () => ({
    title: 'Send a test mail',
    method: 'POST',
    target: `${OUTBOX_PATH}/test`,
    fields: withOverrides(fieldsOf(newTestMail), () => ({ value: actor.email ?? undefined })),
  }));
}
