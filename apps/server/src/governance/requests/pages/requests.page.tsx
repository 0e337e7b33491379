import { Injectable } from '@nestjs/common';
import { parse } from '@rolebook/directory';
import type { Collection } from '@rolebook/hypermedia';
import type { Translate } from '@rolebook/languages';
import { requestQuery, RequestReader, STATES } from '@rolebook/requests';
import {
  type AnyView,
  Card,
  Empty,
  type Filter,
  Filtered,
  type FormPage,
  Heading,
  type Page,
  Pager,
  translated,
  type Visit,
} from '@rolebook/web';
import { RequestAssembler, type RequestDto } from '../request.assembler.js';
import { AskForm, RequestTable, stateText } from './request-parts.js';

function stateFilter(t: Translate): Filter {
  return {
    name: 'state',
    label: t('State'),
    options: [
      ['', t('Any state')],
      ...STATES.map((state): [string, string] => [state, stateText(t, state)]),
    ],
  };
}

@Injectable()
export class RequestsPage implements Page<Collection<RequestDto>>, FormPage {
  constructor(
    private readonly reader: RequestReader,
    private readonly assembler: RequestAssembler,
  ) {}

  async load({ actor }: Visit): Promise<AnyView> {
    return this.show(
      this.assembler.toCollection(
        await this.reader.list(actor, parse(requestQuery, {})),
        {},
        actor,
      ),
    );
  }

  show(requests: Collection<RequestDto>): AnyView {
    const { create } = requests.actions();
    return translated((t) => {
      const content = (
        <>
          <Heading
            title={t('Requests')}
            subtitle={t('A role for some hours. It ends by itself.')}
          />
          <Card
            title={t('Ask for a role')}
            more={[t('What can be asked for'), create && requests.links.askable]}
          >
            {create ? (
              <AskForm action={create} />
            ) : (
              <Empty>
                {t('No role can be asked for. An admin allows that by giving a role approvers.')}
              </Empty>
            )}
          </Card>
          <Filtered filters={[stateFilter(t)]}>
            <RequestTable
              requests={requests.items}
              empty={t('There is no such request for you to see.')}
            />
            <Pager collection={requests} />
          </Filtered>
        </>
      );
      return { title: t('Requests'), section: 'requests', address: '/requests', content };
    });
  }
}
