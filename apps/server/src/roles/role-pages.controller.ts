import { Controller, Get, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { AdminOnly, PageResponder, type Request } from '@rolebook/web';
import type { FastifyReply } from 'fastify';
import { AddRolePage } from './pages/add-role.page.js';
import { DeleteRolePage } from './pages/delete-role.page.js';

/** The pages that hold only a form, and so are no resource of the API. */
@Controller('roles')
@ApiExcludeController()
export class RolePagesController {
  constructor(private readonly pages: PageResponder) {}

  @Get('add')
  @AdminOnly()
  add(@Req() request: Request, @Res({ passthrough: true }) reply: FastifyReply): Promise<string> {
    return this.pages.show(AddRolePage, request, reply);
  }

  @Get(':id/delete')
  @AdminOnly()
  confirmDelete(
    @Req() request: Request,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<string> {
    return this.pages.show(DeleteRolePage, request, reply);
  }
}
