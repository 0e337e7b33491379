import { Controller, Get, HttpStatus, Post, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { forgottenPassword, ForgottenPasswords, PasswordLinksService } from '@rolebook/credentials';
import { translatable } from '@rolebook/languages';
import {
  HttpRefusal,
  isShownOnForm,
  PageRenderer,
  Public,
  readInput,
  type Request,
} from '@rolebook/web';
import type { FastifyReply } from 'fastify';
import { FORGOT_PATH, forgotView } from './link.pages.js';

const ANSWER = translatable(
  'If that account has an email, a link is on its way there. It lasts an hour.',
);

@Controller(FORGOT_PATH)
@ApiExcludeController()
export class ForgotController {
  constructor(
    private readonly forgotten: ForgottenPasswords,
    private readonly links: PasswordLinksService,
    private readonly pages: PageRenderer,
  ) {}

  @Get()
  @Public()
  form(@Req() request: Request, @Res({ passthrough: true }) reply: FastifyReply): string {
    this.requireMail();
    return this.pages.render(forgotView(), request, reply);
  }

  @Post()
  @Public()
  async ask(@Req() request: Request, @Res() reply: FastifyReply): Promise<void> {
    this.requireMail();
    try {
      const { username } = await readInput(request, forgottenPassword);
      this.forgotten.request(username, request.ip);
      this.pages.redirect('/login', { text: ANSWER }, request, reply);
      reply.send();
    } catch (error) {
      if (!isShownOnForm(error)) throw error;
      reply.send(this.pages.renderRefused(forgotView(), error, request, reply));
    }
  }

  private requireMail(): void {
    if (!this.links.canMail)
      throw new HttpRefusal(HttpStatus.NOT_FOUND, { code: 'page-needs-mail' });
  }
}
