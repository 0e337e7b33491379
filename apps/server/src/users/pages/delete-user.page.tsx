import { Injectable } from '@nestjs/common';
import { enforce, lastAdminRefusal, policy, UsersService } from '@rolebook/directory';
import {
  ConfirmDeletion,
  type FormPage,
  Heading,
  idOf,
  type View,
  type Visit,
} from '@rolebook/web';
import { UserAssembler } from '../user.assembler.js';

@Injectable()
export class DeleteUserPage implements FormPage {
  constructor(
    private readonly users: UsersService,
    private readonly assembler: UserAssembler,
  ) {}

  async load(visit: Visit): Promise<View> {
    const entity = await this.users.get(visit.actor, idOf(visit));
    enforce(policy.manageUser(visit.actor, entity));
    if (entity.isLastAdmin) throw lastAdminRefusal();
    const user = this.assembler.toResource(entity, visit.actor);
    const title = `Delete ${user.data.username}?`;
    const content = (
      <>
        <Heading title={title} parent={[user.data.username, user.links.self]} />
        <ConfirmDeletion resource={user}>
          Their grants, tokens and sessions go with them, and this cannot be undone. Their history
          stays in the audit trail. To keep the user but shut them out, disable them instead.
        </ConfirmDeletion>
      </>
    );
    return { title, section: 'users', content };
  }
}
