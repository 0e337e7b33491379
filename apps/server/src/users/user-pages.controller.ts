import { Controller, Get, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { PageResponder, type Request, Requires } from '@rolebook/web';
import type { FastifyReply } from 'fastify';
import { AddUserPage } from './pages/add-user.page.js';
import { DeleteUserPage } from './pages/delete-user.page.js';

/** The pages that hold only a form, and so are no resource of the API. */
@Controller('users')
@ApiExcludeController()
export class UserPagesController {
  constructor(private readonly pages: PageResponder) {}

  @Get('add')
  @Requires('users:write')
  add(@Req() request: Request, @Res({ passthrough: true }) reply: FastifyReply): Promise<string> {
    return this.pages.show(AddUserPage, request, reply);
  }

  @Get(':id/delete')
  @Requires('users:write')
  confirmDelete(
    @Req() request: Request,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<string> {
    return this.pages.show(DeleteUserPage, request, reply);
  }
}
