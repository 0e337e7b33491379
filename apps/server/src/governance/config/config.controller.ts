import { Controller, Get, HttpCode, Post, Put, Req, Res } from '@nestjs/common';
import { ApiOperation, ApiResponse, ApiTags } from '@nestjs/swagger';
import {
  ConfigFile,
  configJsonSchema,
  ConfigService,
  MAX_BYTES,
  MAX_MEBIBYTES,
  toConfigFile,
  toYaml,
} from '@rolebook/config';
import { flag, type UserDetails } from '@rolebook/directory';
import {
  AdminOnly,
  type BodyLimits,
  Caller,
  ChangesNothing,
  Public,
  QueryInput,
  readBytes,
  refuseUnknownParameters,
  type Request,
} from '@rolebook/web';
import type { FastifyReply } from 'fastify';
import Negotiator from 'negotiator';
import { z } from 'zod';
import { ReturnsDocument, TakesDocument, YAML_TYPE } from './config.docs.js';

const LIMITS: BodyLimits = {
  bytes: MAX_BYTES,
  milliseconds: 60_000,
  tooLarge: { code: 'body-too-large', mebibytes: MAX_MEBIBYTES },
};

const JSON_TYPE = 'application/json';
/** A browser gets YAML too. */
const TYPES = [JSON_TYPE, YAML_TYPE, 'application/x-yaml', 'text/yaml', 'text/html'];

const configQuery = z.strictObject({
  prune: flag.optional().describe('Deletes what a list of the document leaves out.'),
});
type ConfigQuery = z.output<typeof configQuery>;

@Controller('config')
@ApiTags('Access as code')
export class ConfigController {
  private jsonSchema?: object;

  constructor(private readonly config: ConfigService) {}

  @Get()
  @AdminOnly()
  @ReturnsDocument('Export the roles, applications and providers, with no secret and no members')
  async export(
    @Caller() actor: UserDetails,
    @Req() request: Request,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<string> {
    refuseUnknownParameters(request, []);
    const document = await this.config.export(actor);
    if (wantsYaml(reply)) reply.header('content-disposition', 'attachment; filename="access.yaml"');
    return answer(reply, document, toConfigFile);
  }

  @Post('plan')
  @AdminOnly()
  @ChangesNothing(true)
  @HttpCode(200)
  @TakesDocument('See what a document would change, and who would gain and lose access')
  async plan(
    @Caller() actor: UserDetails,
    @QueryInput(configQuery) { prune }: ConfigQuery,
    @Req() request: Request,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<string> {
    const file = await fileIn(request);
    const plan = await this.config.plan(actor, file, { prune });
    return answer(reply, plan, toYaml);
  }

  @Put()
  @AdminOnly()
  @TakesDocument('Apply a document, all or nothing')
  async apply(
    @Caller() actor: UserDetails,
    @QueryInput(configQuery) { prune }: ConfigQuery,
    @Req() request: Request,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Promise<string> {
    const file = await fileIn(request);
    const plan = await this.config.apply(actor, file, { prune });
    return answer(reply, plan, toYaml);
  }

  @Get('schema.json')
  @Public()
  @ApiOperation({ summary: "Get the document's JSON Schema, for editors" })
  @ApiResponse({ status: 200, description: 'A JSON Schema.', schema: { type: 'object' } })
  schema(): object {
    return (this.jsonSchema ??= configJsonSchema());
  }
}

/** The body is read as YAML, which JSON is too, whatever its type claims. */
async function fileIn({ raw, headers }: Request): Promise<ConfigFile> {
  return ConfigFile.read('body', await readBytes(raw, LIMITS, headers['content-length']));
}

function wantsYaml({ request }: FastifyReply): boolean {
  return (new Negotiator(request).mediaType(TYPES) ?? JSON_TYPE) !== JSON_TYPE;
}

async function answer(
  reply: FastifyReply,
  value: object,
  writeYaml: (value: object) => Promise<string>,
): Promise<string> {
  const isYaml = wantsYaml(reply);
  reply.headers({ 'cache-control': 'no-store', vary: 'Accept' });
  reply.type(isYaml ? YAML_TYPE : JSON_TYPE);
  return isYaml ? writeYaml(value) : JSON.stringify(value);
}
