import { Controller, Get, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { AdminOnly, PageResponder, type Request } from '@rolebook/web';
import type { FastifyReply } from 'fastify';
import { AddApplicationPage } from './pages/add-application.page.js';
import { ApplicationPage } from './pages/application.page.js';
import { ClaimPage } from './pages/claim.page.js';
import { DeleteApplicationPage } from './pages/delete-application.page.js';
import { PreviewPage } from './pages/preview.page.js';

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

  @Get(':id/claims/:source')
  @AdminOnly()
  claim(@Req() request: Request, @Res({ passthrough: true }) reply: FastifyReply): Promise<string> {
    return this.pages.show(ClaimPage, request, reply);
  }

  @Get(':id/settings')
  @AdminOnly()
  allSettings(
    @Req() request: Request,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<string> {
    return this.pages.show(ApplicationPage, request, reply);
  }

  @Get(':id/preview')
  @AdminOnly()
  preview(
    @Req() request: Request,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<string> {
    return this.pages.show(PreviewPage, request, reply);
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
