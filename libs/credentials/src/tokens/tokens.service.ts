import { Injectable } from '@nestjs/common';
import { InjectRepository } from '@nestjs/typeorm';
import {
  Database,
  findEntityPage,
  type Listing,
  type Page,
  type PageRequest,
  type Transaction,
} from '@rolebook/database';
import {
  type Actor,
  type AuditEntry,
  AuditTrail,
  changesBetween,
  enforce,
  formatIso,
  type FreshActor,
  policy,
  Refusal,
  type User,
  UserReader,
  userTarget,
  withFreshActor,
} from '@rolebook/directory';
import { digestOf, newSecret } from '@rolebook/passwords';
import { Repository } from 'typeorm';
import { AccessToken, TOKEN_PREFIX } from './access-token.entity.js';
import type { NewToken } from './token.schemas.js';

const MAX_TOKENS_PER_USER = 1000;

export interface IssuedToken {
  owner: User;
  token: AccessToken;
  /** Known only when the token is made. */
  secret?: string;
}

@Injectable()
export class TokensService {
  constructor(
    @InjectRepository(AccessToken) private readonly tokens: Repository<AccessToken>,
    private readonly database: Database,
    private readonly users: UserReader,
    private readonly audit: AuditTrail,
  ) {}

  async list(
    actor: Actor,
    ownerId: number,
    query: PageRequest,
  ): Promise<{ owner: User; page: Page<AccessToken> }> {
    const owner = await this.users.get(ownerId);
    enforce(policy.readCredentials(actor, owner));
    const listing: Listing = {
      from: 'access_tokens',
      id: 'id',
      conditions: [['user_id = ?', ownerId]],
    };
    return { owner, page: await findEntityPage(this.tokens, listing, query) };
  }

  async get(actor: Actor, ownerId: number, id: number): Promise<IssuedToken> {
    const owner = await this.users.get(ownerId);
    enforce(policy.readCredentials(actor, owner));
    const token = await this.tokens.findOneBy({ id, userId: ownerId });
    if (!token) throw Refusal.notFound('token');
    return { owner, token };
  }

  issue(caller: Actor, ownerId: number, input: NewToken): Promise<IssuedToken> {
    return this.database.write(
      withFreshActor(caller, (tx, actor) => this.insert(tx, actor, ownerId, input)),
    );
  }

  /** Issues a token inside the caller's transaction. */
  async insert(
    tx: Transaction,
    actor: FreshActor,
    ownerId: number,
    input: NewToken,
  ): Promise<IssuedToken> {
    const secret = TOKEN_PREFIX + newSecret();
    enforce(policy.issueToken(actor, ownerId));
    const owner = await this.users.get(ownerId, tx);
    if ((await tx.manager.countBy(AccessToken, { userId: ownerId })) >= MAX_TOKENS_PER_USER) {
      throw new Refusal('conflict', { code: 'too-many-tokens', max: MAX_TOKENS_PER_USER });
    }
    const token = this.tokens.create({
      id: tx.next('access_tokens'),
      userId: ownerId,
      name: input.name,
      secretHash: digestOf(secret),
      readOnly: input.readOnly ?? false,
      expiresAt: input.expiresAt ?? null,
      createdAt: tx.now,
      lastUsedAt: null,
    });
    await tx.manager.insert(AccessToken, token);
    await this.audit.record(tx, actor, [tokenEvent('token.created', owner, token)]);
    return { owner, token, secret };
  }

  revoke(caller: Actor, ownerId: number, id: number): Promise<void> {
    return this.database.write(
      withFreshActor(caller, async (tx, actor) => {
        const owner = await this.users.get(ownerId, tx);
        enforce(policy.revokeCredentials(actor, owner));
        const token = await tx.manager.findOneBy(AccessToken, { id, userId: ownerId });
        if (!token) throw Refusal.notFound('token');
        await tx.manager.delete(AccessToken, { id });
        await this.audit.record(tx, actor, [tokenEvent('token.revoked', owner, token)]);
      }),
    );
  }
}

function tokenEvent(
  action: 'token.created' | 'token.revoked',
  owner: User,
  token: AccessToken,
): AuditEntry {
  const { id, name, readOnly, expiresAt } = token;
  const fields = { token: name, tokenId: id, readOnly, expiresAt: formatIso(expiresAt) };
  const changes =
    action === 'token.created'
      ? changesBetween(undefined, fields)
      : changesBetween(fields, undefined);
  return { action, target: userTarget(owner), changes };
}
