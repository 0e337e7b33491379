import { Injectable } from '@nestjs/common';
import { pageRequest } from '@rolebook/database';
import { parse } from '@rolebook/directory';
import { asCollection, type Collection, type Resource } from '@rolebook/hypermedia';
import { Outbox } from '@rolebook/mail';
import {
  ActionButton,
  ActionForm,
  Card,
  type FormPage,
  Heading,
  type Page,
  Pager,
  Table,
  Time,
  type View,
  type Visit,
} from '@rolebook/web';
import type { VNode } from 'preact';
import { MailAssembler, type MailDto, OUTBOX_PATH } from './mail.assembler.js';

type Mails = Collection<MailDto> | Resource<MailDto>;

@Injectable()
export class OutboxPage implements Page<Mails>, FormPage {
  constructor(
    private readonly outbox: Outbox,
    private readonly assembler: MailAssembler,
  ) {}

  async load({ actor }: Visit): Promise<View> {
    const page = await this.outbox.list(parse(pageRequest(), {}));
    return this.show(this.assembler.toCollection(page, {}, actor));
  }

  show(subject: Mails): View {
    const mails = asCollection(subject);
    const sendTest = mails.actions()['send-test'];
    const content = (
      <>
        <Heading
          title="Outbox"
          subtitle="Mails that wait to be sent, and those that the mail server has refused for good."
        />
        <div class="card">
          <Table
            rows={mails.items}
            empty="No mail is waiting."
            columns={[
              { label: 'Mail', cell: summary },
              { label: 'Attempts', cell: ({ data }) => String(data.attempts) },
              { label: 'Last error', cell: ({ data }) => data.lastError },
              { label: 'Next attempt', cell: nextAttempt },
              { label: 'Actions', isActions: true, cell: deleteButton },
            ]}
          />
          <Pager collection={mails} />
        </div>
        {sendTest && (
          <Card title="Test the mail server">
            <p>The mail is sent at once, and you see the server's answer.</p>
            <ActionForm action={sendTest} class="inline" />
          </Card>
        )}
      </>
    );
    return { title: 'Outbox', section: 'outbox', address: OUTBOX_PATH, content };
  }
}

function summary({ data }: Resource<MailDto>): VNode {
  return (
    <div>
      <div class="name">{data.recipient}</div>
      <div class="hint">{data.subject}</div>
    </div>
  );
}

function nextAttempt({ data }: Resource<MailDto>): VNode {
  return data.refusedAt ? (
    <span class="badge danger">Refused</span>
  ) : (
    <Time iso={data.nextAttemptAt} />
  );
}

function deleteButton(mail: Resource<MailDto>): VNode {
  return (
    <ActionButton
      action={mail.actions().delete}
      subject={`the mail to ${mail.data.recipient}`}
      class="small danger quiet"
    />
  );
}
