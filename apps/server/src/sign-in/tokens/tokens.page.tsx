import { Injectable } from '@nestjs/common';
import { tokenQuery, TokensService } from '@rolebook/credentials';
import { parse, policy, type User, type UserDetails } from '@rolebook/directory';
import { asCollection, type Collection, type Resource } from '@rolebook/hypermedia';
import { translatable } from '@rolebook/languages';
import {
  ActionButton,
  ActionForm,
  type AnyView,
  Card,
  type Page,
  Pager,
  Table,
  Time,
  useText,
  type Visit,
} from '@rolebook/web';
import type { VNode } from 'preact';
import { UserPart } from '../../users/pages/user-part.js';
import { UserCard } from '../../users/pages/user.page.js';
import { TokenAssembler, type TokenDto } from './token.assembler.js';

type Tokens = Collection<TokenDto> | Resource<TokenDto>;

@Injectable()
export class TokensPage implements Page<Tokens> {
  constructor(
    private readonly tokens: TokensService,
    private readonly assembler: TokenAssembler,
    private readonly part: UserPart,
  ) {}

  @UserCard(30)
  async card(user: User, actor: UserDetails): Promise<VNode | null> {
    if (!policy.readCredentials(actor, user).allowed) return null;
    const sent = { sort: 'id,desc' };
    const { page } = await this.tokens.list(actor, user.id, parse(tokenQuery, sent));
    return <TokensCard tokens={this.assembler.toCollection(user, page, sent, actor)} />;
  }

  show(tokens: Tokens, visit: Visit): Promise<AnyView> {
    return this.part.view(
      translatable('Tokens'),
      <TokensCard tokens={asCollection(tokens)} />,
      visit,
    );
  }
}

function TokensCard({ tokens }: { tokens: Collection<TokenDto> }): VNode {
  const t = useText();
  const timeOrNever = (iso: string | null): VNode | string =>
    iso ? <Time iso={iso} /> : t('Never');

  const revoke = (token: Resource<TokenDto>): VNode => (
    <ActionButton
      action={token.actions().delete}
      subject={t('token {name}', { name: token.data.name })}
      class="small danger quiet"
    />
  );
  return (
    <Card title={t('Access tokens')}>
      <Table
        rows={tokens.items}
        empty={t('No tokens. A token lets a script act as this user without the password.')}
        columns={[
          { label: t('Name'), cell: ({ data }) => <TokenName token={data} /> },
          { label: t('Created'), cell: ({ data }) => timeOrNever(data.createdAt) },
          { label: t('Last used'), cell: ({ data }) => timeOrNever(data.lastUsedAt) },
          { label: t('Ends'), cell: ({ data }) => timeOrNever(data.expiresAt) },
          { label: t('Actions'), isActions: true, cell: revoke },
        ]}
      />
      <Pager collection={tokens} />
      <ActionForm action={tokens.actions().create} class="below inline" />
    </Card>
  );
}

function TokenName({ token: { name, readOnly, expiresAt } }: { token: TokenDto }): VNode {
  const t = useText();

  const hasExpired = expiresAt !== null && Date.parse(expiresAt) <= Date.now();
  return (
    <span>
      <span class="name">{name}</span> {readOnly && <span class="badge">{t('Read-only')}</span>}{' '}
      {hasExpired && <span class="badge danger">{t('Expired')}</span>}
    </span>
  );
}
