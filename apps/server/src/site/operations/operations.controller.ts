import { Controller, Get, Header } from '@nestjs/common';
import { ApiOperation, ApiResponse, ApiTags } from '@nestjs/swagger';
import { Database } from '@rolebook/database';
import { Public, Requires } from '@rolebook/web';
import { Registry } from 'prom-client';
import { Metrics } from './metrics.js';

@Controller()
@ApiTags('Operations')
export class OperationsController {
  constructor(
    private readonly database: Database,
    private readonly metrics: Metrics,
  ) {}

  @Get('health')
  @Public()
  @Header('cache-control', 'no-store')
  @ApiOperation({ summary: 'Ask whether the database answers' })
  @ApiResponse({
    status: 200,
    description: 'It can be read, so checks work. It may still refuse writes.',
    schema: {
      type: 'object',
      required: ['status'],
      properties: { status: { type: 'string', enum: ['up'] } },
    },
  })
  async health(): Promise<{ status: 'up' }> {
    await this.database.reader.query('SELECT 1 FROM counters LIMIT 1');
    return { status: 'up' };
  }

  @Get('metrics')
  @Requires('metrics:read')
  @Header('content-type', Registry.PROMETHEUS_CONTENT_TYPE)
  @ApiOperation({ summary: "Read this instance's metrics" })
  @ApiResponse({
    status: 200,
    description: 'In Prometheus text format.',
    content: { 'text/plain': {} },
  })
  scrape(): Promise<string> {
    return this.metrics.registry.metrics();
  }
}
