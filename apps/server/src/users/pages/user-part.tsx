import { Injectable } from '@nestjs/common';
import { type Actor, policy, UsersService } from '@rolebook/directory';
import { ENGLISH, type Translate } from '@rolebook/languages';
import { type AnyView, Heading, idOf, translated, type View, type Visit } from '@rolebook/web';
import type { VNode } from 'preact';

/** One card of a user's page, for a browser that opens that part's own URL. */
@Injectable()
export class UserPart {
  constructor(private readonly users: UsersService) {}

  /** Mark the title `translatable`. */
  async view(englishTitle: string, card: VNode, visit: Visit): Promise<AnyView> {
    const { actor } = visit;
    const id = idOf(visit);
    // Someone may manage a user's tokens and yet not read the user.
    const user = policy.beSelfOrHold(actor, id, 'users:read').allowed
      ? await this.users.get(actor, id)
      : undefined;
    return aboutUser(id, actor, (t) => {
      const title = t.lookUp(englishTitle).text;
      const content = (
        <>
          <Heading
            title={t('{title} of {user}', { title, user: user?.username ?? `user ${id}` })}
            parent={[t('Back to the user'), user && `/users/${id}`]}
          />
          {card}
        </>
      );
      return { title, section: 'users', content };
    });
  }
}

/** People read about themselves in their language. About others only admins read, in English. */
export function aboutUser(id: number, actor: Actor, write: (t: Translate) => View): AnyView {
  return id === actor.id ? translated(write) : write(ENGLISH);
}
