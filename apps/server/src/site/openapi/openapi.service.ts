import { type INestApplication, Injectable } from '@nestjs/common';
import { DocumentBuilder, type OpenAPIObject, SwaggerModule } from '@nestjs/swagger';
import { PROBLEM_RESPONSE, SHARED_SCHEMAS, VERSION } from '@rolebook/web';
import { CHECK_DOCS } from './check.docs.js';

@Injectable()
export class OpenApiService {
  private app?: INestApplication;
  private document?: OpenAPIObject;

  /** The routes are read off the application, which no provider can be given by injection. */
  describe(app: INestApplication): void {
    this.app = app;
  }

  documentFor(base: string): OpenAPIObject {
    if (!this.app) throw new Error('There is no application to describe.');
    this.document ??= createDocument(this.app);
    // The check has no controller to describe it.
    const paths = { ...this.document.paths, '/auth/check': CHECK_DOCS };
    return { ...this.document, paths, servers: [{ url: base }] };
  }
}

function createDocument(app: INestApplication): OpenAPIObject {
  const config = new DocumentBuilder()
    .setOpenAPIVersion('3.0.3')
    .setTitle('Rolebook')
    .setDescription('A directory of users and roles. Start at / and follow the links.')
    .setVersion(VERSION)
    .setLicense('MIT', 'https://opensource.org/license/mit')
    .addBasicAuth({
      type: 'http',
      scheme: 'basic',
      description: 'A username with a password or a token.',
    })
    .addBearerAuth({ type: 'http', scheme: 'bearer', bearerFormat: 'rbk_…' })
    .addGlobalResponse({ status: 'default', ...PROBLEM_RESPONSE })
    .build();
  config.components = { ...config.components, schemas: SHARED_SCHEMAS };
  return SwaggerModule.createDocument(app, config, { autoTagControllers: false });
}
