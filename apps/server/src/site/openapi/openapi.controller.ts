import { Controller, Get, Req, Res } from '@nestjs/common';
import { ApiExcludeController, type OpenAPIObject } from '@nestjs/swagger';
import { BaseUrl, PageRenderer, Public, type Request } from '@rolebook/web';
import type { FastifyReply } from 'fastify';
import { OpenApiService } from './openapi.service.js';
import { referenceView } from './reference.page.js';

@Controller()
@ApiExcludeController()
export class OpenApiController {
  constructor(
    private readonly openApi: OpenApiService,
    private readonly baseUrl: BaseUrl,
    private readonly pages: PageRenderer,
  ) {}

  @Get('openapi.json')
  @Public()
  document(@Req() request: Request): OpenAPIObject {
    return this.openApi.documentFor(this.baseUrl.of(request));
  }

  @Get('docs')
  @Public()
  reference(@Req() request: Request, @Res({ passthrough: true }) reply: FastifyReply): string {
    return this.pages.render(referenceView(this.document(request)), request, reply);
  }
}
