import { Injectable } from '@nestjs/common';
import { parse } from '@rolebook/directory';
import type { Collection } from '@rolebook/hypermedia';
import { requestQuery, RequestReader, STATES } from '@rolebook/requests';
import {
  Card,
  Empty,
  type Filter,
  Filtered,
  type FormPage,
  Heading,
  type Page,
  Pager,
  sentence,
  type View,
  type Visit,
} from '@rolebook/web';
import { RequestAssembler, type RequestDto } from '../request.assembler.js';
import { AskForm, RequestTable } from './request-parts.js';

const STATE_FILTER: Filter = {
  name: 'state',
  label: 'State',
  options: [
    ['', 'Any state'],
    ...STATES.map((state): [string, string] => [state, sentence(state)]),
  ],
};

@Injectable()
export class RequestsPage implements Page<Collection<RequestDto>>, FormPage {
  constructor(
    private readonly reader: RequestReader,
    private readonly assembler: RequestAssembler,
  ) {}

  async load({ actor }: Visit): Promise<View> {
    return this.show(
      this.assembler.toCollection(
        await this.reader.list(actor, parse(requestQuery, {})),
        {},
        actor,
      ),
    );
  }

  show(requests: Collection<RequestDto>): View {
    const { create } = requests.actions();
    const content = (
      <>
        <Heading title="Requests" subtitle="A role for some hours. It ends by itself." />
        <Card
          title="Ask for a role"
          more={['What can be asked for', create && requests.links.askable]}
        >
          {create ? (
            <AskForm action={create} />
          ) : (
            <Empty>
              No role can be asked for. An admin allows that by giving a role approvers.
            </Empty>
          )}
        </Card>
        <Filtered filters={[STATE_FILTER]}>
          <RequestTable
            requests={requests.items}
            empty="There is no such request for you to see."
          />
          <Pager collection={requests} />
        </Filtered>
      </>
    );
    return { title: 'Requests', section: 'requests', address: '/requests', content };
  }
}
