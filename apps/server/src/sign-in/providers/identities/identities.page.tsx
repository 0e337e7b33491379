import { Injectable } from '@nestjs/common';
import { parse, policy, type User, type UserDetails } from '@rolebook/directory';
import { asCollection, type Collection, type Resource } from '@rolebook/hypermedia';
import { translatable } from '@rolebook/languages';
import { IdentitiesService, identityQuery, type Provider } from '@rolebook/providers';
import {
  ActionButton,
  type AnyView,
  Card,
  Link,
  type Page,
  Pager,
  Table,
  Time,
  useText,
  type Visit,
  withNext,
} from '@rolebook/web';
import type { ComponentChildren, VNode } from 'preact';
import { UserPart } from '../../../users/pages/user-part.js';
import { UserCard } from '../../../users/pages/user.page.js';
import { loginPathOf } from '../provider-paths.js';
import { IdentityAssembler, type IdentityDto } from './identity.assembler.js';

type Identities = Collection<IdentityDto> | Resource<IdentityDto>;

@Injectable()
export class IdentitiesPage implements Page<Identities> {
  constructor(
    private readonly identities: IdentitiesService,
    private readonly assembler: IdentityAssembler,
    private readonly part: UserPart,
  ) {}

  show(identities: Identities, visit: Visit): Promise<AnyView> {
    const card = <IdentitiesCard identities={asCollection(identities)} />;
    return this.part.view(translatable('Linked accounts'), card, visit);
  }

  @UserCard(15)
  async card(user: User, actor: UserDetails): Promise<VNode | null> {
    if (!policy.readCredentials(actor, user).allowed) return null;
    const { page } = await this.identities.list(actor, user.id, parse(identityQuery, {}));
    const isOwn = user.id === actor.id;
    const offered = isOwn ? await this.identities.offered() : [];
    if (page.items.length + offered.length === 0) return null;
    const unlinked = offered.filter(({ id }) =>
      page.items.every(({ provider }) => provider.id !== id),
    );
    return (
      <IdentitiesCard identities={this.assembler.toCollection(user, page, {}, actor)}>
        {policy.changeOwnIdentities(actor, user.id).allowed ? (
          <LinkButtons providers={unlinked} />
        ) : (
          isOwn && <SignInAgain />
        )}
      </IdentitiesCard>
    );
  }
}

interface CardProps {
  identities: Collection<IdentityDto>;
  children?: ComponentChildren;
}

function IdentitiesCard({ identities, children }: CardProps): VNode {
  const t = useText();
  const provider = ({ data, links }: Resource<IdentityDto>): VNode => (
    <Link to={links.provider} class="name">
      {data.providerTitle}
    </Link>
  );
  const unlink = (identity: Resource<IdentityDto>): VNode => (
    <ActionButton
      action={identity.actions().delete}
      subject={identity.data.providerTitle}
      class="small danger quiet"
    />
  );
  return (
    <Card title={t('Linked accounts')}>
      <Table
        rows={identities.items}
        empty={t('None yet. With a linked account, you can sign in without a password here.')}
        columns={[
          { label: t('Service'), cell: provider },
          { label: t('Account'), cell: ({ data }) => data.label ?? data.subject },
          { label: t('Added'), cell: ({ data }) => <Time iso={data.createdAt} /> },
          {
            label: t('Last used'),
            cell: ({ data }) => (data.lastUsedAt ? <Time iso={data.lastUsedAt} /> : t('Never')),
          },
          { label: t('Actions'), isActions: true, cell: unlink },
        ]}
      />
      <Pager collection={identities} />
      {children}
    </Card>
  );
}

function LinkButtons({ providers }: { providers: readonly Provider[] }): VNode | null {
  const t = useText();
  if (providers.length === 0) return null;
  return (
    <div class="footer buttons providers">
      {providers.map(({ name, title }) => (
        <ActionButton
          key={name}
          action={{ title, method: 'POST', target: `${loginPathOf(name)}/link`, fields: [] }}
          label={t('Link {provider}', { provider: title })}
          class="small"
        />
      ))}
    </div>
  );
}

function SignInAgain(): VNode {
  const t = useText();
  const signIn = withNext('/login', { next: '/me', prompt: 'login' });
  return (
    <p class="footer hint">
      <span>
        {t.rich('To change your linked accounts, <a>sign in again</a> first.', {
          a: (words) => <Link to={signIn}>{words}</Link>,
        })}
      </span>
    </p>
  );
}
