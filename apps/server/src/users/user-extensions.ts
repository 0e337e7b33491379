// What other features add to a user.
import { Injectable } from '@nestjs/common';
import type { Actor, Decision, User, UserDetails } from '@rolebook/directory';
import type { Actions, Links } from '@rolebook/hypermedia';
import { Slot } from '@rolebook/web';

/** The cards below the profile on a user's page. */
@Injectable()
export class UserCards extends Slot<[user: User, actor: UserDetails]> {}

interface Extension {
  /** The user's parts, by the name of their link, which is also the last step of their path. */
  parts?: Record<string, (actor: Actor, user: User) => Decision>;
  actions?(user: User, actor: UserDetails): Actions;
}

@Injectable()
export class UserExtensions {
  private readonly parts: [rel: string, (actor: Actor, user: User) => Decision][] = [];
  private readonly actions: NonNullable<Extension['actions']>[] = [];

  add({ parts = {}, actions }: Extension): void {
    this.parts.push(...Object.entries(parts));
    if (actions) this.actions.push(actions);
  }

  addLinks(links: Links, user: User, actor: Actor): void {
    for (const [rel, decide] of this.parts) {
      if (decide(actor, user).allowed) links[rel] = `${links.self}/${rel}`;
    }
  }

  actionsOn(user: User, actor: UserDetails): Actions {
    return Object.assign({}, ...this.actions.map((actions) => actions(user, actor)));
  }
}
