import { Injectable } from '@nestjs/common';
import { policy, UsersService } from '@rolebook/directory';
import { Heading, idOf, type View, type Visit } from '@rolebook/web';
import type { VNode } from 'preact';

/** One card of a user's page, for a browser that opens that part's own URL. */
@Injectable()
export class UserPart {
  constructor(private readonly users: UsersService) {}

  async view(title: string, card: VNode, visit: Visit): Promise<View> {
    const { actor } = visit;
    const id = idOf(visit);
    // Someone may manage a user's tokens and yet not read the user.
    const user = policy.beSelfOrHold(actor, id, 'users:read').allowed
      ? await this.users.get(actor, id)
      : undefined;
    const content = (
      <>
        <Heading
          title={`${title} of ${user?.username ?? `user ${id}`}`}
          parent={['Back to the user', user && `/users/${id}`]}
        />
        {card}
      </>
    );
    return { title, section: 'users', content };
  }
}
