import { Injectable } from '@nestjs/common';
import { Authorities, User, type UserDetails, UsersService } from '@rolebook/directory';
import { defineHook, Hooks } from '@rolebook/hooks';
import type { Actions, Resource } from '@rolebook/hypermedia';
import {
  ActionForm,
  type AnyView,
  Card,
  Facts,
  type FormPage,
  Heading,
  idOf,
  Link,
  type Page,
  Time,
  useText,
  type Visit,
} from '@rolebook/web';
import type { ComponentChildren, VNode } from 'preact';
import { AuthoritiesCard } from '../grants/authority-parts.js';
import { GrantAssembler } from '../grants/grant.assembler.js';
import { GrantsCard } from '../grants/grants.page.js';
import { usersLink } from '../user.actions.js';
import { UserAssembler } from '../user.assembler.js';
import type { UserDto } from '../user.dto.js';
import { languageWording } from './language-wording.js';
import { aboutUser } from './user-part.js';
import { fullNameOf } from './user-table.js';

/**
 * Marks a method that adds a card below the profile on a user's page. `actions` are those on the user.
 *
 *     @UserCard(30)
 *     card(user: User, actor: UserDetails): VNode { return <Card title="Tokens">…</Card>; }
 */
export const UserCard = defineHook<
  [user: User, actor: UserDetails, actions: Actions],
  ComponentChildren | Promise<ComponentChildren>
>();

export function toUserPage(visit: Visit): string {
  return `/users/${idOf(visit)}`;
}

@Injectable()
export class UserPage implements Page<Resource<UserDto>>, FormPage {
  constructor(
    private readonly users: UsersService,
    private readonly assembler: UserAssembler,
    private readonly grantAssembler: GrantAssembler,
    private readonly hooks: Hooks,
  ) {}

  show(user: Resource<UserDto>, { actor }: Visit): Promise<AnyView> {
    return this.view(actor, user.data.id);
  }

  load(visit: Visit): Promise<AnyView> {
    return this.view(visit.actor, idOf(visit));
  }

  /** From one reading of the user, so that profile, grants and authorities agree. */
  private async view(actor: UserDetails, id: number): Promise<AnyView> {
    const entity = await this.users.get(actor, id);
    const user = this.assembler.toResource(entity, actor);
    const grants = this.grantAssembler.toCollection(entity, { items: entity.grants }, {}, actor);
    const { data, links } = user;
    const actions = user.actions();
    const isOwn = id === actor.id;
    const cards = await this.hooks.call(UserCard, entity, actor, actions);
    return aboutUser(id, actor, (t) => {
      const content = (
        <>
          <Heading
            title={data.username}
            subtitle={<Summary user={data} />}
            parent={['Users', usersLink(actor), 'en']}
          >
            {actions.delete && (
              <Link to={`${links.self}/delete`} class="button danger quiet" lang="en">
                Delete…
              </Link>
            )}
          </Heading>
          <div class="columns">
            <div>
              <ProfileCard user={user} />
              {actions['change-password'] && (
                <Card title={t('Password')}>
                  <ActionForm
                    action={actions['change-password']}
                    wording={{
                      currentPassword: { autocomplete: 'current-password' },
                      password: {
                        hint: t('At least 8 characters. Other sessions are signed out.'),
                      },
                    }}
                    class="single"
                  />
                </Card>
              )}
            </div>
            <div>
              <GrantsCard grants={grants} primaryId={data.role.data.id} />
              <AuthoritiesCard
                title={t('Access, and why')}
                authorities={this.grantAssembler.toAuthorities(id, Authorities.of(entity.grants))}
              />
            </div>
          </div>
          {cards}
        </>
      );
      return {
        title: isOwn ? t('My account') : data.username,
        section: isOwn ? 'me' : 'users',
        content,
      };
    });
  }
}

function Summary({ user }: { user: UserDto }): VNode {
  const t = useText();
  const name = fullNameOf(user);
  return (
    <>
      {!user.enabled && <span class="badge danger">Disabled</span>} {name && `${name} · `}
      {t.rich('Added {day}', { day: <Time iso={user.createdAt} dateOnly /> })} ·{' '}
      {user.lastSeenAt
        ? t.rich('Last seen {day}', { day: <Time iso={user.lastSeenAt} dateOnly /> })
        : t('Never seen')}
    </>
  );
}

function ProfileCard({ user }: { user: Resource<UserDto> }): VNode {
  const t = useText();

  const { data } = user;
  const { update } = user.actions();
  const facts: [field: string, label: string, value: string | null][] = [
    ['email', t('Email'), data.email],
    ['firstName', t('First name'), data.firstName],
    ['lastName', t('Last name'), data.lastName],
    ['mobile', t('Mobile'), data.mobile],
    ['language', t('Language'), data.language],
  ];
  if (data.externalId) facts.push(['externalId', t('External id'), data.externalId]);
  for (const [name, value] of Object.entries(data.attributes))
    facts.push(['attributes', name, value]);
  const fixed = facts.filter(([name]) => !update?.fields.some((field) => field.name === name));
  const fields =
    update?.fields.toSorted(
      (a, b) => Number(a.type === 'checkbox') - Number(b.type === 'checkbox'),
    ) ?? [];
  const primary = data.role.data.name;
  const wording = {
    language: languageWording(t, data.language),
    role: {
      none: `Keep ${primary}`,
      hint: `Everyone has one role that never ends. Choosing another revokes ${primary}. To add a role, grant it instead.`,
    },
    attributes: { hint: 'One a line, such as department: Sales. The user and LDAP can read them.' },
    enabled: { hint: 'A disabled user cannot sign in or use tokens.' },
  };
  return (
    <Card title={t('Profile')}>
      {fixed.length > 0 && <Facts facts={fixed.map(([, label, value]) => [label, value ?? '—'])} />}
      <ActionForm
        action={update && { ...update, fields }}
        version={user.version?.()}
        wording={wording}
      />
    </Card>
  );
}
