import { Module } from '@nestjs/common';
import { APP_FILTER, APP_INTERCEPTOR } from '@nestjs/core';
import { AppearanceModule } from '@rolebook/appearance';
import { BaseUrl } from './http/base-url.js';
import { Cookies } from './http/cookies.js';
import { AppearanceInterceptor } from './pages/appearance.interceptor.js';
import { AssetsController } from './pages/assets.controller.js';
import { Assets } from './pages/assets.js';
import { Navigation } from './pages/navigation.js';
import { PageRenderer } from './pages/page-renderer.js';
import { PageResponder } from './pages/page-responder.js';
import { ProblemFilter } from './resources/problem.filter.js';

/** What turns any controller's result, or error, into a response in the caller's format. */
@Module({
  imports: [AppearanceModule],
  controllers: [AssetsController],
  providers: [
    Assets,
    BaseUrl,
    Cookies,
    Navigation,
    PageRenderer,
    PageResponder,
    { provide: APP_FILTER, useClass: ProblemFilter },
    { provide: APP_INTERCEPTOR, useClass: AppearanceInterceptor },
  ],
  exports: [BaseUrl, Cookies, Navigation, PageRenderer, PageResponder],
})
export class WebModule {}
