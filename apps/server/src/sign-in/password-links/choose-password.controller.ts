import { Controller, Get, Post, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { PASSWORD_LINK_PATH, PasswordLinksService } from '@rolebook/credentials';
import { chosenPassword, Refusal } from '@rolebook/directory';
import { translatable } from '@rolebook/languages';
import {
  type AnyView,
  cookieIn,
  isShownOnForm,
  PageRenderer,
  Public,
  readInput,
  refuseCommonPassword,
  type Request,
  withNext,
} from '@rolebook/web';
import type { FastifyReply } from 'fastify';
import { choosePasswordView, endedLinkView } from './link.pages.js';

/** The page that a password link opens. It starts no session, and so gets past no second factor. */
@Controller(PASSWORD_LINK_PATH)
@ApiExcludeController()
export class ChoosePasswordController {
  constructor(
    private readonly links: PasswordLinksService,
    private readonly pages: PageRenderer,
  ) {}

  @Get()
  @Public()
  form(@Req() request: Request, @Res() reply: FastifyReply): Promise<void> {
    return this.answer(request, reply, async ({ form }) => this.pages.render(form, request, reply));
  }

  @Post()
  @Public()
  choose(@Req() request: Request, @Res() reply: FastifyReply): Promise<void> {
    return this.answer(request, reply, async ({ secret, username }) => {
      const { password } = await readInput(request, chosenPassword);
      await refuseCommonPassword(password);
      await this.links.use(secret, password, request.ip);
      // Someone else may be signed in on this browser, and would be led past the form.
      const prompt = cookieIn(request.headers.cookie, 'rolebook_session') && 'login';
      this.pages.redirect(
        withNext('/login', { prompt }),
        { text: translatable('Your password is set. Sign in with it.'), username },
        request,
        reply,
      );
      return undefined;
    });
  }

  private async answer(
    request: Request,
    reply: FastifyReply,
    act: (link: { secret: string; username: string; form: AnyView }) => Promise<string | undefined>,
  ): Promise<void> {
    const secret = String(request.query.secret);
    let form: AnyView | undefined;
    let page: string | undefined;
    try {
      const holder = await this.links.holderOf(secret);
      form = choosePasswordView(secret, holder);
      page = await act({ secret, username: holder.username, form });
    } catch (error) {
      const hasEnded = error instanceof Refusal && error.kind === 'not-found';
      const view = hasEnded ? endedLinkView(this.links.canMail) : form;
      if (!view || !isShownOnForm(error)) throw error;
      page = this.pages.renderRefused(view, error, request, reply);
    }
    // The usual policy would give this URL as the Referer of the page's styles and links.
    reply.header('referrer-policy', 'strict-origin').send(page);
  }
}
