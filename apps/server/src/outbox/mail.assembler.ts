import { Injectable } from '@nestjs/common';
import type { Page } from '@rolebook/database';
import { type Collection, Resource } from '@rolebook/hypermedia';
import type { OutgoingMail } from '@rolebook/mail';
import { collectionOf, type SentParameters, toDto } from '@rolebook/web';
import { MailDto } from './mail.dto.js';

@Injectable()
export class MailAssembler {
  toResource(mail: OutgoingMail): Resource<MailDto> {
    return new Resource(toDto(MailDto, mail), { self: `/outbox/${mail.id}` });
  }

  toCollection(page: Page<OutgoingMail>, sent: SentParameters): Collection<MailDto> {
    const toResource = (mail: OutgoingMail): Resource<MailDto> => this.toResource(mail);
    return collectionOf({ rel: 'mails', path: '/outbox', page, sent, toResource });
  }
}
