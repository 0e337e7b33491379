import type { IncomingMessage } from 'node:http';
import { Injectable } from '@nestjs/common';
import { PageRenderer, type Request, translated } from '@rolebook/web';
import type { FastifyReply } from 'fastify';

/** Shows a faulty request that cannot be sent back to its application, on a page of Rolebook's. */
@Injectable()
export class ErrorPages {
  private readonly replies = new WeakMap<IncomingMessage, [Request, FastifyReply]>();

  constructor(private readonly pages: PageRenderer) {}

  /** The library knows only Node's own request. */
  prepare(request: Request, reply: FastifyReply): void {
    this.replies.set(request.raw, [request, reply]);
  }

  /** `redirectUri` is the one that was sent, if that is the fault. It is shown, and never linked. */
  render(raw: IncomingMessage, reason: string, redirectUri?: string): string {
    const exchange = this.replies.get(raw);
    if (!exchange) throw new Error('This request was not prepared.');
    const view = translated((t) => {
      const title = t('This sign-in cannot go on');
      const content = (
        <div class="card message">
          <h1>{title}</h1>
          <p>
            {t.rich('The application sent a request that cannot be accepted: {reason}.', {
              reason: <span lang="en">{reason}</span>,
            })}
          </p>
          {redirectUri && (
            <p>
              {t.rich('The redirect URI that it sent is {uri}', {
                uri: <code>{redirectUri}</code>,
              })}
            </p>
          )}
          <p class="hint">{t('An admin can compare its settings with its page on this site.')}</p>
        </div>
      );
      return { title, content };
    });
    const page = this.pages.render(view, ...exchange);
    passHeaders(exchange[1]);
    return page;
  }
}

/** Fastify sends none of its headers with a reply that it has handed over. */
export function passHeaders(reply: FastifyReply): void {
  for (const [name, value] of Object.entries(reply.getHeaders())) {
    if (value !== undefined) reply.raw.setHeader(name, value);
  }
}
