import { Injectable } from '@nestjs/common';
import { tokenQuery, TokensService } from '@rolebook/credentials';
import { parse, policy, type User, type UserDetails } from '@rolebook/directory';
import { asCollection, type Collection, type Resource } from '@rolebook/hypermedia';
import {
  ActionButton,
  ActionForm,
  Card,
  type Page,
  Pager,
  Table,
  Time,
  type View,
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

  show(tokens: Tokens, visit: Visit): Promise<View> {
    return this.part.view('Tokens', <TokensCard tokens={asCollection(tokens)} />, visit);
  }
}

function TokensCard({ tokens }: { tokens: Collection<TokenDto> }): VNode {
  const revoke = (token: Resource<TokenDto>): VNode => (
    <ActionButton
      action={token.actions().delete}
      subject={`token ${token.data.name}`}
      class="small danger quiet"
    />
  );
  return (
    <Card title="Access tokens">
      <Table
        rows={tokens.items}
        empty="No tokens. A token lets a script act as this user without the password."
        columns={[
          { label: 'Name', cell: ({ data }) => <TokenName token={data} /> },
          { label: 'Created', cell: ({ data }) => timeOrNever(data.createdAt) },
          { label: 'Last used', cell: ({ data }) => timeOrNever(data.lastUsedAt) },
          { label: 'Ends', cell: ({ data }) => timeOrNever(data.expiresAt) },
          { label: 'Actions', isActions: true, cell: revoke },
        ]}
      />
      <Pager collection={tokens} />
      <ActionForm action={tokens.actions().create} class="below inline" />
    </Card>
  );
}

function TokenName({ token: { name, readOnly, expiresAt } }: { token: TokenDto }): VNode {
  const hasExpired = expiresAt !== null && Date.parse(expiresAt) <= Date.now();
  return (
    <span>
      <span class="name">{name}</span> {readOnly && <span class="badge">Read-only</span>}{' '}
      {hasExpired && <span class="badge danger">Expired</span>}
    </span>
  );
}

function timeOrNever(iso: string | null): VNode | string {
  return iso ? <Time iso={iso} /> : 'Never';
}
