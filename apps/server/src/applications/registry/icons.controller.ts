import { Controller, Delete, Get, Put, Req, Res, UseInterceptors } from '@nestjs/common';
import { ApiOkResponse, ApiOperation, ApiTags } from '@nestjs/swagger';
import { AppearanceService } from '@rolebook/appearance';
import { ApplicationsService } from '@rolebook/applications';
import type { UserDetails } from '@rolebook/directory';
import {
  AdminOnly,
  Caller,
  FormOn,
  Id,
  idOf,
  IMAGE_RESPONSE,
  readImage,
  RepresentationInterceptor,
  type Request,
  ReturnsNothing,
  sendImage,
  SignedIn,
  TakesFile,
  type Visit,
} from '@rolebook/web';
import type { FastifyReply } from 'fastify';
import { ApplicationPage } from './pages/application.page.js';

const next = (visit: Visit): string => `/applications/${idOf(visit)}`;

@Controller('applications/:id/icon')
@ApiTags('Applications')
export class IconsController {
  constructor(
    private readonly applications: ApplicationsService,
    private readonly appearance: AppearanceService,
  ) {}

  @Get()
  @SignedIn()
  @ApiOperation({ summary: "Read an application's icon" })
  @ApiOkResponse({ description: 'The image', content: IMAGE_RESPONSE })
  async get(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @Req() request: Request,
    @Res() reply: FastifyReply,
  ): Promise<void> {
    sendImage(await this.appearance.image(await this.applications.get(actor, id)), request, reply);
  }

  @Put()
  @AdminOnly()
  @UseInterceptors(RepresentationInterceptor)
  @TakesFile("Set an application's icon")
  @ReturnsNothing("Set an application's icon")
  @FormOn(ApplicationPage, { notice: 'The icon was saved.', next })
  async set(
    @Caller() actor: UserDetails,
    @Id() id: number,
    @Req() request: Request,
  ): Promise<void> {
    await this.appearance.setImage(
      actor,
      await this.applications.get(actor, id),
      await readImage(request),
    );
  }

  @Delete()
  @AdminOnly()
  @UseInterceptors(RepresentationInterceptor)
  @ReturnsNothing("Remove an application's icon")
  @FormOn(ApplicationPage, { notice: 'The icon was removed.', next })
  async remove(@Caller() actor: UserDetails, @Id() id: number): Promise<void> {
    await this.appearance.setImage(actor, await this.applications.get(actor, id), null);
  }
}
