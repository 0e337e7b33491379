import type { Readable } from 'node:stream';
import { Controller, Get, Res } from '@nestjs/common';
import { ApiOperation, ApiResponse, ApiTags } from '@nestjs/swagger';
import type { UserDetails } from '@rolebook/directory';
import { type ExportQuery, exportQuery, ExportService } from '@rolebook/transfer';
import { Caller, CSV_RESPONSE, csvDownload, QueryInput, Requires } from '@rolebook/web';
import type { FastifyReply } from 'fastify';

@Controller('users/export')
@ApiTags('Import and export')
export class ExportController {
  constructor(private readonly exports: ExportService) {}

  @Get()
  @Requires('users:read')
  @ApiOperation({ summary: 'Export users as CSV' })
  @ApiResponse({
    status: 200,
    description: 'The users, streamed.',
    content: CSV_RESPONSE,
  })
  async export(
    @Caller() actor: UserDetails,
    @QueryInput(exportQuery) query: ExportQuery,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<Readable> {
    // Fastify answers HEAD through this route, and that is no export to record.
    const isHead = reply.request.method === 'HEAD';
    if (isHead) this.exports.requireAllowed(actor, query);
    return csvDownload(reply, 'users', isHead ? [] : await this.exports.csv(actor, query));
  }
}
