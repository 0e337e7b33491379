import { Controller, Get, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { AdminOnly, PageResponder, type Request } from '@rolebook/web';
import type { FastifyReply } from 'fastify';
import { AddProviderPage } from './pages/add-provider.page.js';
import { DeleteProviderPage } from './pages/delete-provider.page.js';

/** The pages that hold only a form, and so are no resource of the API. */
@Controller('providers')
@ApiExcludeController()
export class ProviderPagesController {
  constructor(private readonly pages: PageResponder) {}

  @Get('add')
  @AdminOnly()
  add(@Req() request: Request, @Res({ passthrough: true }) reply: FastifyReply): Promise<string> {
    return this.pages.show(AddProviderPage, request, reply);
  }

  @Get(':id/delete')
  @AdminOnly()
  confirmDelete(
    @Req() request: Request,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<string> {
    return this.pages.show(DeleteProviderPage, request, reply);
  }
}
