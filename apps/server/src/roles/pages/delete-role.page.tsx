import { Injectable } from '@nestjs/common';
import { type RemovalImpact, RoleRemoval, RolesService } from '@rolebook/directory';
import { type Resource, withQuery } from '@rolebook/hypermedia';
import {
  ActionButton,
  Card,
  counted,
  type FormPage,
  Heading,
  idOf,
  Link,
  listed,
  type View,
  type Visit,
} from '@rolebook/web';
import type { VNode } from 'preact';
import { RoleAssembler } from '../role.assembler.js';
import type { RoleDto } from '../role.dto.js';

@Injectable()
export class DeleteRolePage implements FormPage {
  constructor(
    private readonly roles: RolesService,
    private readonly removal: RoleRemoval,
    private readonly assembler: RoleAssembler,
  ) {}

  async load(visit: Visit): Promise<View> {
    const { actor } = visit;
    const role = this.assembler.toResource(await this.roles.get(actor, idOf(visit)), actor);
    const impact = await this.removal.impact(actor, role.data.id);
    const title = `Delete ${role.data.name}?`;
    const content = (
      <>
        <Heading
          title={title}
          subtitle="This cannot be undone."
          parent={[role.data.name, role.links.self]}
        />
        <div class="narrow">
          <Choices role={role} impact={impact} />
          <Link to={role.links.self} class="button">
            Cancel
          </Link>
        </div>
      </>
    );
    return { title, section: 'roles', content };
  }
}

function Choices({ role, impact }: { role: Resource<RoleDto>; impact: RemovalImpact }): VNode {
  const { members, soleMembers, includers, approvesFor } = impact;
  const action = role.actions().delete;
  if (!action) return <p>A built-in role cannot be deleted.</p>;
  const button = (label: string, choice?: string): VNode => {
    const target = withQuery(action.target, { members: choice });
    return (
      <ActionButton
        action={{ ...action, target }}
        version={role.version?.()}
        label={label}
        class="danger"
      />
    );
  };
  if (members === 0 && includers.length === 0 && approvesFor.length === 0) {
    return (
      <Card title="No one holds it">
        <p>It has no members and no role includes it, so 0 users are affected.</p>
        {button(action.title)}
      </Card>
    );
  }
  const effects = (
    <>
      {includers.length > 0 && (
        <p>
          It is also taken out of {listed(includers.map(({ name }) => name))}, whose holders lose
          what it gave them.
        </p>
      )}
      {approvesFor.length > 0 && (
        <p>
          With no approvers, {listed(approvesFor.map(({ name }) => name))} can no longer be asked
          for.
        </p>
      )}
    </>
  );
  return (
    <>
      <Card title="Keep its members">
        <p>
          The role is revoked from <strong>{counted(members, 'user')}</strong>, and no user is
          deleted.
          {soleMembers > 0 &&
            ` GUEST goes to the ${counted(soleMembers, 'user')} left with no role.`}
        </p>
        {effects}
        {button('Delete role, keep users', 'revoke')}
      </Card>
      {soleMembers > 0 && (
        <Card title="Delete those who have no other role">
          <p>
            This deletes <strong>{counted(soleMembers, 'user')}</strong>, and revokes the role from{' '}
            {counted(members - soleMembers, 'other user')}.
          </p>
          {effects}
          {button(`Delete role and ${counted(soleMembers, 'user')}`, 'delete')}
        </Card>
      )}
    </>
  );
}
