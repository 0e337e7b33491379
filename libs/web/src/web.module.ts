import { Module } from '@nestjs/common';
import { APP_FILTER } from '@nestjs/core';
import { BaseUrl } from './http/base-url.js';
import { Cookies } from './http/cookies.js';
import { AssetsController } from './pages/assets.controller.js';
import { Assets } from './pages/assets.js';
import { Navigation } from './pages/navigation.js';
import { PageRenderer } from './pages/page-renderer.js';
import { PageResponder } from './pages/page-responder.js';
import { ProblemFilter } from './resources/problem.filter.js';

/** What turns any controller's result, or error, into a response in the caller's format. */
@Module({
  controllers: [AssetsController],
  providers: [
    Assets,
    BaseUrl,
    Cookies,
    Navigation,
    PageRenderer,
    PageResponder,
    { provide: APP_FILTER, useClass: ProblemFilter },
  ],
  exports: [BaseUrl, Cookies, Navigation, PageRenderer, PageResponder],
})
export class WebModule {}
