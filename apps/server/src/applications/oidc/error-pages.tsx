import { Injectable } from '@nestjs/common';
import { PageRenderer, translated } from '@rolebook/web';
import type { FastifyReply } from 'fastify';
import type { Exchange } from './exchange.js';

/** Shows a faulty request that cannot be sent back to its application, on a page of Rolebook's. */
@Injectable()
export class ErrorPages {
  constructor(private readonly pages: PageRenderer) {}

  /** `redirectUri` is the one that was sent, if that is the fault. It is shown, and never linked. */
  render({ request, reply }: Exchange, reason: string, redirectUri?: string): string {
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
    const page = this.pages.render(view, request, reply);
    passHeaders(reply);
    return page;
  }
}

/** Fastify sends none of its headers with a reply that it has handed over. */
export function passHeaders(reply: FastifyReply): void {
  for (const [name, value] of Object.entries(reply.getHeaders())) {
    if (value !== undefined) reply.raw.setHeader(name, value);
  }
}
