import { Injectable } from '@nestjs/common';
import { factorQuery, FactorsService } from '@rolebook/credentials';
import { parse, policy, type User, type UserDetails } from '@rolebook/directory';
import type { Collection, Resource } from '@rolebook/hypermedia';
import { translatable } from '@rolebook/languages';
import { SiteAddress } from '@rolebook/settings';
import {
  ActionButton,
  ActionForm,
  type AnyView,
  Card,
  type FormPage,
  Heading,
  idOf,
  Link,
  type Page,
  Table,
  Time,
  translated,
  useText,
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
  show(_factors: Collection<FactorDto>, visit: Visit): Promise<AnyView> {
    return this.load(visit);
  }

  async load(visit: Visit): Promise<AnyView> {
    const { actor } = visit;
    const card = await this.card(idOf(visit), actor);
    if (idOf(visit) !== actor.id)
      return this.part.view(translatable('Second factors'), card, visit);
    const isEnrolled = policy.beEnrolled(actor).allowed;
    return translated((t) => {
      const title = isEnrolled ? t('Your second factors') : t('Set up a second factor');
      const content = (
        <>
          <Heading
            title={title}
            subtitle={
              !isEnrolled && t('One of your roles requires it, so this comes before anything else.')
            }
            parent={[t('My account'), isEnrolled ? '/me' : undefined]}
          >
            {actor.hasSecondFactor && (
              <Link to="/login/continue" class="button primary">
                {t('Continue')}
              </Link>
            )}
          </Heading>
          {card}
        </>
      );
      return { title, section: 'me', content };
    });
  }

  @UserCard(10)
  async onUserPage(user: User, actor: UserDetails): Promise<VNode | null> {
    return policy.readCredentials(actor, user).allowed ? this.card(user.id, actor) : null;
  }

  private async card(ownerId: number, actor: UserDetails): Promise<VNode> {
    const { owner, page } = await this.factors.list(actor, ownerId, parse(factorQuery, {}));
    const factors = this.assembler.toCollection(owner, page, {}, actor);

    const codesLeft = await this.factors.countRecoveryCodes(actor, owner);
    return (
      <FactorsCard
        factors={factors}
        owner={owner}
        isOwn={ownerId === actor.id}
        codesLeft={codesLeft}
        site={this.site.url}
      />
    );
  }
}

interface CardProps {
  factors: Collection<FactorDto>;
  owner: User;
  isOwn: boolean;
  codesLeft: number;
  site: string | undefined;
}

function FactorsCard({ factors, owner, isOwn, codesLeft, site }: CardProps): VNode {
  const t = useText();
  const actions = factors.actions();
  const signIn = withNext('/login', { next: factorsPath(owner.id), prompt: 'login' });
  return (
    <Card title={t('Second factors')}>
      <FactorTable factors={factors.items} />
      {owner.hasSecondFactor && (
        <div class="footer">
          <span class="hint">
            {t('{count, plural, one {# recovery code} other {# recovery codes}} left.', {
              count: codesLeft,
            })}
          </span>
          <ActionButton action={actions['replace-recovery-codes']} class="small" />
        </div>
      )}
      {actions.create && (
        <div class="ways">
          <AddPasskeyForm ownerId={owner.id} site={site} />
          <ActionForm
            action={actions.create}
            wording={{
              name: {
                label: t('Name of the app'),
                hint: t('An app on your phone shows a code to type after your password.'),
              },
            }}
            class="single"
          />
        </div>
      )}
      {!actions.create && isOwn && (
        <p class="footer hint">
          <span>
            {t.rich('To change your factors, <a>sign in again</a> first.', {
              a: (words) => <Link to={signIn}>{words}</Link>,
            })}
          </span>
        </p>
      )}
    </Card>
  );
}

export function FactorTable({ factors }: { factors: readonly Resource<FactorDto>[] }): VNode {
  const t = useText();
  const kindOf = ({ type }: FactorDto): string =>
    type === 'totp' ? t('Authenticator app') : t('Passkey');
  // A factor that was given no name is stored under the English name of its kind.
  const nameOf = (data: FactorDto): string =>
    ['Authenticator app', 'Passkey'].includes(data.name) ? t.lookUp(data.name).text : data.name;

  const name = ({ data, links }: Resource<FactorDto>): VNode => (
    <span>
      <Link to={data.confirmed ? undefined : links.self} class="name">
        {nameOf(data)}
      </Link>{' '}
      {!data.confirmed && <span class="badge danger">{t('Not confirmed')}</span>}
    </span>
  );
  const remove = (factor: Resource<FactorDto>): VNode => (
    <ActionButton
      action={factor.actions().delete}
      subject={nameOf(factor.data)}
      class="small danger quiet"
    />
  );
  return (
    <Table
      rows={factors}
      empty={t(
        'None yet. With a passkey or an authenticator app, a stolen password lets no one in.',
      )}
      columns={[
        { label: t('Name'), cell: name },
        { label: t('Kind'), cell: ({ data }) => kindOf(data) },
        { label: t('Added'), cell: ({ data }) => <Time iso={data.createdAt} /> },
        {
          label: t('Last used'),
          cell: ({ data }) => (data.lastUsedAt ? <Time iso={data.lastUsedAt} /> : t('Never')),
        },
        { label: t('Actions'), isActions: true, cell: remove },
      ]}
    />
  );
}
