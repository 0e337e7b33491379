import { Controller, Get, Param, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { Refusal } from '@rolebook/directory';
import type { FastifyReply } from 'fastify';
import { Public } from '../routes/access.decorators.js';
import { Assets } from './assets.js';

@Controller('assets')
@ApiExcludeController()
export class AssetsController {
  constructor(private readonly assets: Assets) {}

  @Get(':name')
  @Public()
  send(@Param('name') name: string, @Res({ passthrough: true }) reply: FastifyReply): string {
    const file = this.assets.files.get(name);
    if (!file) throw Refusal.notFound('file');
    reply.type(file.type).header('cache-control', 'public, max-age=31536000, immutable');
    return file.content;
  }
}
