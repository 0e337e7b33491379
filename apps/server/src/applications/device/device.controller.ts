import { Controller, Get, HttpCode, HttpStatus, Post, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { DeviceSignIns, enter, type WaitingDevice } from '@rolebook/applications';
import { SignInLog } from '@rolebook/credentials';
import { enforce, type UserDetails } from '@rolebook/directory';
import { translatable } from '@rolebook/languages';
import {
  Caller,
  isShownOnForm,
  PageRenderer,
  readInput,
  type Request,
  SignedIn,
  visitorOf,
} from '@rolebook/web';
import type { FastifyReply } from 'fastify';
import { DEVICE_PATH } from '../oidc/oidc-paths.js';
import { codeForm, confirmView, enterCodeView } from './device.pages.js';

type Answer = Promise<string | undefined>;

/** The pages on which a person signs a device in. */
@Controller(DEVICE_PATH)
@ApiExcludeController()
export class DeviceController {
  constructor(
    private readonly devices: DeviceSignIns,
    private readonly signIns: SignInLog,
    private readonly pages: PageRenderer,
  ) {}

  @Get()
  @SignedIn()
  form(@Req() request: Request, @Res({ passthrough: true }) reply: FastifyReply): string {
    return this.pages.render(enterCodeView(request.query.user_code?.toString()), request, reply);
  }

  @Post()
  @HttpCode(HttpStatus.OK)
  @SignedIn()
  confirm(
    @Caller() user: UserDetails,
    @Req() request: Request,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Answer {
    return this.withDevice(user, request, reply, async (device) => {
      for (const application of [device.application, ...device.apis]) {
        const entry = enter(user, application);
        if (entry.allowed) continue;
        this.signIns.recordEntry(user, application, visitorOf(request), entry.reason);
        // The device would otherwise wait until its code expires.
        await this.devices.deny(device);
        enforce(entry);
      }
      return this.pages.render(confirmView(device, user), request, reply);
    });
  }

  @Post('allow')
  @SignedIn()
  allow(
    @Caller() user: UserDetails,
    @Req() request: Request,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Answer {
    return this.withDevice(user, request, reply, async (device) => {
      await this.devices.allow(user, device);
      this.signIns.recordEntry(user, device.application, visitorOf(request));
      this.pages.redirect(
        '/',
        { text: translatable('Your device is signed in. You can go back to it.') },
        request,
        reply,
      );
      return undefined;
    });
  }

  @Post('deny')
  @SignedIn()
  deny(
    @Caller() user: UserDetails,
    @Req() request: Request,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): Answer {
    return this.withDevice(user, request, reply, async (device) => {
      await this.devices.deny(device);
      this.pages.redirect(
        '/',
        { text: translatable('The device was not signed in.') },
        request,
        reply,
      );
      return undefined;
    });
  }

  /** After a refusal the first form is shown again, with the reason. */
  private async withDevice(
    user: UserDetails,
    request: Request,
    reply: FastifyReply,
    act: (device: WaitingDevice) => Answer,
  ): Answer {
    try {
      const { user_code: userCode } = await readInput(request, codeForm);
      return await act(await this.devices.find(user, userCode));
    } catch (error) {
      if (!isShownOnForm(error)) throw error;
      return this.pages.renderRefused(enterCodeView(), error, request, reply);
    }
  }
}
