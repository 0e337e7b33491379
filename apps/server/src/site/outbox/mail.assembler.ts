import { Injectable } from '@nestjs/common';
import { ApiSchema } from '@nestjs/swagger';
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
import {
  collectionOf,
  Exposed,
  ExposedTime,
  offer,
  OPTIONAL_TEXT,
  type SentParameters,
  toDto,
} from '@rolebook/web';
import { newTestMail } from './outbox.schemas.js';

@ApiSchema({ name: 'Mail' })
export class MailDto {
  @Exposed({ type: 'integer' }) id!: number;
  @Exposed() recipient!: string;
  @Exposed() subject!: string;
  @Exposed({ type: 'integer' }) attempts!: number;
  @Exposed(OPTIONAL_TEXT) lastError!: string | null;
  @ExposedTime() createdAt!: string;
  @ExposedTime() nextAttemptAt!: string;
  @ExposedTime() expiresAt!: string;
  @ExposedTime({ nullable: true }) refusedAt!: string | null;
}

@ApiSchema({ name: 'TestMail' })
export class TestMailDto {
  @Exposed() recipient!: string;
  @Exposed({ description: 'Whether the mail server took the mail.' }) accepted!: boolean;
  @Exposed({ description: "The mail server's answer, or why there was none." }) answer!: string;
}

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
