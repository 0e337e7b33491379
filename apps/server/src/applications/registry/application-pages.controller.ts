import { Controller, Get, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { AdminOnly, PageResponder, type Request } from '@rolebook/web';
import type { FastifyReply } from 'fastify';
import { AddApplicationPage } from './pages/add-application.page.js';
import { DeleteApplicationPage } from './pages/delete-application.page.js';

/** The pages that hold only a form, and so are no resource of the API. */
@Controller('applications')
@ApiExcludeController()
export class ApplicationPagesController {
  constructor(private readonly pages: PageResponder) {}

  @Get('add')
  @AdminOnly()
  add(@Req() request: Request, @Res({ passthrough: true }) reply: FastifyReply): Promise<string> {
    return this.pages.show(AddApplicationPage, request, reply);
  }

  @Get(':id/delete')
  @AdminOnly()
  confirmDelete(
    @Req() request: Request,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<string> {
    return this.pages.show(DeleteApplicationPage, request, reply);
  }
}
