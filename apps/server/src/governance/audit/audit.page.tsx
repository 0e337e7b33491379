import { Injectable } from '@nestjs/common';
import { Collection, type Resource } from '@rolebook/hypermedia';
import { type Filter, Filtered, Heading, type Page, Pager, type View } from '@rolebook/web';
import { ROLE_SUGGESTIONS } from '../../users/role-refs/role-options.js';
import { EventTable } from './event-table.js';
import type { EventDto } from './event.assembler.js';

type Events = Collection<EventDto> | Resource<EventDto>;

const FILTERS: Filter[] = [
  { name: 'actor', label: 'Made by', suggestions: '/users' },
  { name: 'user', label: 'About user', suggestions: '/users' },
  { name: 'role', label: 'About role', suggestions: ROLE_SUGGESTIONS },
  { name: 'since', label: 'From', type: 'date' },
  { name: 'until', label: 'To', type: 'day-end' },
];
const EMPTY = 'No change matches. Names must be given in full.';

@Injectable()
export class AuditPage implements Page<Events> {
  show(events: Events): View {
    const content =
      events instanceof Collection ? (
        <>
          <Heading title="Audit trail" subtitle="Who changed what, newest first." />
          <Filtered filters={FILTERS}>
            <EventTable events={events.items} empty={EMPTY} />
            <Pager collection={events} />
          </Filtered>
        </>
      ) : (
        <>
          <Heading title={`Change ${events.data.id}`} parent={['Audit trail', '/audit']} />
          <div class="card">
            <EventTable events={[events]} empty={EMPTY} />
          </div>
        </>
      );
    return { title: 'Audit trail', section: 'audit', content };
  }
}
