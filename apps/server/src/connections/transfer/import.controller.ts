import { Controller, Get, HttpCode, Post, Req, Res } from '@nestjs/common';
import { ApiExcludeEndpoint, ApiProperty, ApiResponse, ApiSchema, ApiTags } from '@nestjs/swagger';
import { parse, type UserDetails } from '@rolebook/directory';
import { negotiate } from '@rolebook/hypermedia';
import { bufferSource, importOptions, type ImportReport, ImportService } from '@rolebook/transfer';
import {
  AdminOnly,
  ApiQueryFields,
  Caller,
  PageRenderer,
  parseQuery,
  type Request,
  TakesFile,
  readUpload,
} from '@rolebook/web';
import type { FastifyReply } from 'fastify';
import { ImportFlow } from './import-flow.js';
import { importView } from './import.page.js';
import { FILE_LIMITS, HTTP_LIMITS } from './upload.js';

@ApiSchema({ name: 'ImportReport' })
class ImportReportDto implements ImportReport {
  @ApiProperty({ type: 'integer' }) created!: number;
  @ApiProperty({ type: 'integer' }) updated!: number;
  @ApiProperty({ type: 'integer' }) skipped!: number;
  @ApiProperty() format!: string;
  @ApiProperty({ type: 'integer' }) disabled!: number;
  @ApiProperty({ type: 'integer' }) withoutPassword!: number;
  @ApiProperty({ type: 'integer' }) withoutUserRole!: number;
  @ApiProperty({ type: [String] }) admins!: string[];
  @ApiProperty({ type: [String] }) warnings!: string[];
}

@Controller('users/import')
@ApiTags('Import and export')
export class ImportController {
  constructor(
    private readonly imports: ImportService,
    private readonly flow: ImportFlow,
    private readonly pages: PageRenderer,
  ) {}

  @Get()
  @AdminOnly()
  @ApiExcludeEndpoint()
  form(@Req() request: Request, @Res({ passthrough: true }) reply: FastifyReply): string {
    return this.pages.render(importView({}), request, reply);
  }

  @Post()
  @AdminOnly()
  @HttpCode(200)
  @TakesFile("Import users from a table or another system's export, all or nothing")
  @ApiQueryFields(importOptions)
  @ApiResponse({
    status: 200,
    description: 'What was, or would be, imported.',
    type: ImportReportDto,
  })
  async import(
    @Caller() actor: UserDetails,
    @Req() request: Request,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<ImportReportDto | string | undefined> {
    // The one parameter that may be repeated.
    if (Array.isArray(request.query.map)) request.query.map = request.query.map.join('\n');
    if (negotiate(request.headers.accept) === 'html')
      return this.flow.submit(actor, request, reply);
    parseQuery(importOptions, request);
    const { file = Buffer.alloc(0), fields } = await readUpload(request, FILE_LIMITS);
    const options = parse(importOptions, fields);
    const { report } = await this.imports.import(actor, bufferSource(file), options, {
      limits: HTTP_LIMITS,
    });
    return report;
  }
}
