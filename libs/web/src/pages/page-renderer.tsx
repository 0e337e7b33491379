import { HttpStatus, Injectable } from '@nestjs/common';
import { AppearanceCache } from '@rolebook/appearance';
import { ENGLISH, type Translate, translatorFor } from '@rolebook/languages';
import type { FastifyReply } from 'fastify';
import { renderToString } from 'preact-render-to-string';
import { z } from 'zod';
import { acceptedLanguages } from '../http/accepted-languages.js';
import { BaseUrl } from '../http/base-url.js';
import { cookieIn, Cookies } from '../http/cookies.js';
import { problemOf } from '../http/problem.js';
import { pathOf, type Request } from '../http/request.js';
import { Assets } from './assets.js';
import { TextContext } from './components/language.js';
import { Layout } from './components/layout.js';
import { type RefusedForm, ScreenContext } from './components/screen.js';
import { Navigation } from './navigation.js';
import type { AnyView, Notice, Reader } from './page.js';

const POLICY =
  "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
  "base-uri 'none'; frame-ancestors 'none'";
const SECURITY_HEADERS = {
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-resource-policy': 'same-origin',
  // Not no-referrer, under which browsers would hide the Origin of our own forms.
  'referrer-policy': 'same-origin',
  'x-frame-options': 'DENY',
  'cache-control': 'no-store',
};
const HSTS = 'max-age=15552000';
const NOTICE_SECONDS = 60;

const noticeSchema = z.object({
  text: z.string(),
  isTranslated: z.boolean().optional(),
  aboutSecret: z.string().optional(),
  secret: z.string().optional(),
  username: z.string().optional(),
});

@Injectable()
export class PageRenderer {
  constructor(
    private readonly baseUrl: BaseUrl,
    private readonly cookies: Cookies,
    private readonly assets: Assets,
    private readonly navigation: Navigation,
    private readonly appearance: AppearanceCache,
  ) {}

  render(shown: AnyView, request: Request, reply: FastifyReply, refused?: RefusedForm): string {
    const t = 'write' in shown ? this.translatorFor(request, shown.reader) : ENGLISH;
    const view = 'write' in shown ? shown.write(t) : shown;
    const base = this.baseUrl.of(request);
    const screen = {
      prefix: new URL(base).pathname.replace(/\/$/, ''),
      assetVersion: this.assets.version,
      look: this.appearance.latest,
      actor: request.user,
      sections: request.user ? this.navigation.sectionsFor(request.user) : [],
      path: pathOf(request),
      address: view.address ?? pathOf(request),
      query: request.query,
      notice: this.takeNotice(request, reply),
      refused,
    };
    reply.headers(SECURITY_HEADERS).type('text/html; charset=utf-8');
    reply.header(
      'content-security-policy',
      view.leavesSite ? POLICY : `${POLICY}; form-action 'self'`,
    );
    if (base.startsWith('https:')) reply.header('strict-transport-security', HSTS);
    const page = (
      <ScreenContext.Provider value={screen}>
        <TextContext.Provider value={t}>
          <Layout view={view} />
        </TextContext.Provider>
      </ScreenContext.Provider>
    );
    return `<!doctype html>${renderToString(page)}`;
  }

  /** In the reader's own language, else in their browser's, else in the site's. */
  translatorFor(request: Request, reader: Reader | undefined = request.user): Translate {
    return translatorFor(
      reader?.language,
      ...acceptedLanguages(request),
      this.appearance.latest.language,
    );
  }

  /** The view again, with what was typed into the form and what was wrong with it. */
  renderRefused(view: AnyView, error: unknown, request: Request, reply: FastifyReply): string {
    const problem = problemOf(error);
    reply.status(problem.status).headers(problem.headers ?? {});
    const values = request.body instanceof URLSearchParams ? request.body : undefined;
    const version = request.headers['if-match']?.replaceAll('"', '');
    return this.render(view, request, reply, {
      problem,
      method: request.method,
      values,
      fields: request.formFields,
      version,
    });
  }

  redirect(path: string, notice: Notice | undefined, request: Request, reply: FastifyReply): void {
    if (notice)
      this.cookies.set(request, reply, 'rolebook_notice', JSON.stringify(notice), NOTICE_SECONDS);
    reply.status(HttpStatus.SEE_OTHER).header('location', this.baseUrl.of(request) + path);
  }

  private takeNotice(request: Request, reply: FastifyReply): Notice | undefined {
    const cookie = cookieIn(request.headers.cookie, 'rolebook_notice');
    if (!cookie) return undefined;
    this.cookies.clear(request, reply, 'rolebook_notice');
    try {
      return noticeSchema.parse(JSON.parse(cookie));
    } catch {
      return undefined;
    }
  }
}
