import { Injectable } from '@nestjs/common';
import { factorQuery, FactorsService } from '@rolebook/credentials';
import { parse, policy, type User, type UserDetails } from '@rolebook/directory';
import type { Collection, Resource } from '@rolebook/hypermedia';
import { SiteAddress } from '@rolebook/settings';
import {
  ActionButton,
  ActionForm,
  Card,
  counted,
  type FormPage,
  Heading,
  idOf,
  Link,
  type Page,
  Table,
  Time,
  type View,
  type Visit,
  withNext,
} from '@rolebook/web';
import type { VNode } from 'preact';
import { UserPart } from '../../users/pages/user-part.js';
import { UserCard } from '../../users/pages/user.page.js';
import { FactorAssembler, type FactorDto, factorsPath } from './factor.assembler.js';
import { AddPasskeyForm } from './passkey-form.js';

@Injectable()
export class FactorsPage implements Page<Collection<FactorDto>>, FormPage {
  constructor(
    private readonly factors: FactorsService,
    private readonly assembler: FactorAssembler,
    private readonly site: SiteAddress,
    private readonly part: UserPart,
  ) {}

  /** A user has no more factors than fit on one page. */
  show(_factors: Collection<FactorDto>, visit: Visit): Promise<View> {
    return this.load(visit);
  }

  async load(visit: Visit): Promise<View> {
    const { actor } = visit;
    const card = await this.card(idOf(visit), actor);
    if (idOf(visit) !== actor.id) return this.part.view('Second factors', card, visit);
    const isEnrolled = policy.beEnrolled(actor).allowed;
    const title = isEnrolled ? 'Your second factors' : 'Set up a second factor';
    const content = (
      <>
        <Heading
          title={title}
          subtitle={
            !isEnrolled && 'One of your roles requires it, so this comes before anything else.'
          }
          parent={['My account', isEnrolled ? '/me' : undefined]}
        >
          {actor.hasSecondFactor && (
            <Link to="/login/continue" class="button primary">
              Continue
            </Link>
          )}
        </Heading>
        {card}
      </>
    );
    return { title, section: 'me', content };
  }

  @UserCard(10)
  async onUserPage(user: User, actor: UserDetails): Promise<VNode | null> {
    return policy.readCredentials(actor, user).allowed ? this.card(user.id, actor) : null;
  }

  private async card(ownerId: number, actor: UserDetails): Promise<VNode> {
    const { owner, page } = await this.factors.list(actor, ownerId, parse(factorQuery, {}));
    const factors = this.assembler.toCollection(owner, page, {}, actor);
    const actions = factors.actions();
    const codesLeft = await this.factors.countRecoveryCodes(actor, owner);
    return (
      <Card title="Second factors">
        <FactorTable factors={factors.items} />
        {owner.hasSecondFactor && (
          <div class="footer">
            <span class="hint">{counted(codesLeft, 'recovery code')} left.</span>
            <ActionButton action={actions['replace-recovery-codes']} class="small" />
          </div>
        )}
        {actions.create && (
          <div class="ways">
            <AddPasskeyForm ownerId={ownerId} site={this.site.url} />
            <ActionForm
              action={actions.create}
              wording={{
                name: {
                  label: 'Name of the app',
                  hint: 'An app on your phone shows a code to type after your password.',
                },
              }}
              class="single"
            />
          </div>
        )}
        {!actions.create && ownerId === actor.id && (
          <p class="footer hint">
            <span>
              To change your factors,{' '}
              <Link to={withNext('/login', { next: factorsPath(ownerId), prompt: 'login' })}>
                sign in again
              </Link>{' '}
              first.
            </span>
          </p>
        )}
      </Card>
    );
  }
}

export function FactorTable({ factors }: { factors: readonly Resource<FactorDto>[] }): VNode {
  const name = ({ data, links }: Resource<FactorDto>): VNode => (
    <span>
      <Link to={data.confirmed ? undefined : links.self} class="name">
        {data.name}
      </Link>{' '}
      {!data.confirmed && <span class="badge danger">Not confirmed</span>}
    </span>
  );
  const remove = (factor: Resource<FactorDto>): VNode => (
    <ActionButton
      action={factor.actions().delete}
      subject={factor.data.name}
      class="small danger quiet"
    />
  );
  return (
    <Table
      rows={factors}
      empty="None yet. With a passkey or an authenticator app, a stolen password lets no one in."
      columns={[
        { label: 'Name', cell: name },
        {
          label: 'Kind',
          cell: ({ data }) => (data.type === 'totp' ? 'Authenticator app' : 'Passkey'),
        },
        { label: 'Added', cell: ({ data }) => <Time iso={data.createdAt} /> },
        {
          label: 'Last used',
          cell: ({ data }) => (data.lastUsedAt ? <Time iso={data.lastUsedAt} /> : 'Never'),
        },
        { label: 'Actions', isActions: true, cell: remove },
      ]}
    />
  );
}
