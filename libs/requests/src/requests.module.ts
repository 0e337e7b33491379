import { Module } from '@nestjs/common';
import { AppearanceModule } from '@rolebook/appearance';
import { DatabaseModule } from '@rolebook/database';
import { DirectoryModule } from '@rolebook/directory';
import { MailModule } from '@rolebook/mail';
import { AccessRequest } from './access-request.entity.js';
import { GrantOrigins } from './grant-origins.js';
import { RequestMails } from './request-mails.js';
import { RequestReader } from './request-reader.js';
import { RequestsService } from './requests.service.js';

@Module({
  imports: [
    AppearanceModule,
    DatabaseModule.forFeature([AccessRequest]),
    MailModule,
    DirectoryModule,
  ],
  providers: [GrantOrigins, RequestMails, RequestReader, RequestsService],
  exports: [GrantOrigins, RequestReader, RequestsService],
})
export class RequestsModule {}
