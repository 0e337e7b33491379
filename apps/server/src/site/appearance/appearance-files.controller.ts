import { Controller, Get, Param, Req, Res } from '@nestjs/common';
import { ApiExcludeEndpoint, ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import { AppearanceService } from '@rolebook/appearance';
import { Refusal } from '@rolebook/directory';
import { IMAGE_RESPONSE, Public, type Request, sendImage } from '@rolebook/web';
import type { FastifyReply } from 'fastify';
import { accentSheet } from './accent.js';
import { APPEARANCE_PATH } from './appearance.assembler.js';

/** What the sign-in page needs before anyone has signed in. */
@Controller(APPEARANCE_PATH)
@ApiTags('Appearance')
export class AppearanceFilesController {
  constructor(private readonly appearance: AppearanceService) {}

  @Get('logo')
  @Public()
  @ApiOperation({ summary: 'Read the logo' })
  @ApiOkResponse({ description: 'The image', content: IMAGE_RESPONSE })
  async logo(@Req() request: Request, @Res() reply: FastifyReply): Promise<void> {
    sendImage(await this.appearance.image('site'), request, reply);
  }

  /** A file of its own, since the pages' Content-Security-Policy allows no inline style. */
  @Get('accents/:color')
  @Public()
  @ApiExcludeEndpoint()
  accent(@Param('color') color: string, @Res({ passthrough: true }) reply: FastifyReply): string {
    if (!/^[\da-f]{6}$/.test(color)) throw Refusal.notFound('file');
    reply
      .type('text/css; charset=utf-8')
      .header('cache-control', 'public, max-age=31536000, immutable');
    return accentSheet(color);
  }
}
