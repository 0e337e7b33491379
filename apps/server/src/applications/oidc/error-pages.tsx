import type { IncomingMessage } from 'node:http';
import { Injectable } from '@nestjs/common';
import { PageRenderer, type Request } from '@rolebook/web';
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
    const title = 'This sign-in cannot go on';
    const content = (
      <div class="card message">
        <h1>{title}</h1>
        <p>The application sent a request that Rolebook cannot accept: {reason}.</p>
        {redirectUri && (
          <p>
            The redirect URI that it sent is <code>{redirectUri}</code>
          </p>
        )}
        <p class="hint">An admin can compare its settings with its page in Rolebook.</p>
      </div>
    );
    const page = this.pages.render({ title, content }, ...exchange);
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
