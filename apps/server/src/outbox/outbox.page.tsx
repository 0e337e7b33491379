import { Injectable } from '@nestjs/common';
import { asCollection, type Collection, type Resource } from '@rolebook/hypermedia';
import { Heading, type Page, Pager, Table, Time, type View } from '@rolebook/web';
import type { MailDto } from './mail.dto.js';

type Mails = Collection<MailDto> | Resource<MailDto>;

@Injectable()
export class OutboxPage implements Page<Mails> {
  show(subject: Mails): View {
    const mails = asCollection(subject);
    const content = (
      <>
        <Heading
          title="Outbox"
          subtitle="Mails that wait to be sent, and those that the mail server has refused for good."
        />
        <div class="card">
          <Table
            rows={mails.items.map(({ data }) => data)}
            empty="No mail is waiting."
            columns={[
              { label: 'To', cell: (mail) => <span class="name">{mail.recipient}</span> },
              { label: 'Subject', cell: (mail) => mail.subject },
              { label: 'Attempts', cell: (mail) => String(mail.attempts) },
              { label: 'Last error', cell: (mail) => mail.lastError },
              {
                label: 'Next attempt',
                cell: (mail) =>
                  mail.refusedAt ? (
                    <span class="badge danger">Refused</span>
                  ) : (
                    <Time iso={mail.nextAttemptAt} />
                  ),
              },
            ]}
          />
          <Pager collection={mails} />
        </div>
      </>
    );
    return { title: 'Outbox', section: 'outbox', content };
  }
}
