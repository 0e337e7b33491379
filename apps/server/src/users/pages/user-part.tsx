import type { VNode } from 'preact';
import { Heading } from '../../pages/components/parts.js';
import type { View, Visit } from '../../pages/page.js';

/** One card of a user's page, for a browser that opens that part's own URL. */
export function userPartView(title: string, card: VNode, { params }: Visit): View {
  const content = (
    <>
      <Heading
        title={`${title} of user ${params.id}`}
        parent={['Back to the user', `/users/${params.id}`]}
      />
      {card}
    </>
  );
  return { title, section: 'users', content };
}
