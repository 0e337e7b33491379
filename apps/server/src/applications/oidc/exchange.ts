import type { IncomingMessage } from 'node:http';
import type { Api, TokenChanges } from '@rolebook/applications';
import type { Visitor } from '@rolebook/credentials';
import type { RoleCatalog, UserDetails } from '@rolebook/directory';
import type { Request } from '@rolebook/web';
import type { FastifyReply } from 'fastify';

/** What Rolebook knows about one request that the library is answering. */
export interface Exchange {
  readonly request: Request;
  readonly reply: FastifyReply;
  readonly visitor: Visitor;
  /**
   * Saves a request for tokens from reading the revision again. One whose body was still on its way has none.
   * Nor has any other: an answer that is repeated must rest on reads made after `AnswerCache.prepare`.
   */
  readonly catalog?: RoleCatalog;
  /** Whose session the browser has, in a request for authorization. */
  signedIn?: UserDetails;
  /** Whom the code or token that was sent, or is being issued, stands for. */
  holder?: UserDetails;
  /** The API that a token is being made for, once its user has been allowed in. */
  call?: { user: UserDetails; api: Api };
  /** The tokens that no commit has taken yet. */
  unsaved?: TokenChanges;
  /** One for each commit of tokens. It gives the error, if that fails. */
  commits?: Promise<unknown>[];
}

/** The library knows only Node's own request, so that carries the rest. */
type HandedOver = IncomingMessage & { exchange: Exchange };

export function exchangeOf({ req }: { req: IncomingMessage }): Exchange {
  return (req as HandedOver).exchange;
}
