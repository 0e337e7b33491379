import { NestFactory } from '@nestjs/core';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import { ConfigFile, ConfigService } from '@rolebook/config';
import { type AdminCredentials, AdminRecovery } from '@rolebook/credentials';
import { Database, Vault } from '@rolebook/database';
import { systemActor } from '@rolebook/directory';
import { loadEnvironment, type Settings, SiteAddress } from '@rolebook/settings';
import { AppModule } from './app.module.js';
import { OpenApiService } from './site/openapi/openapi.service.js';
import { Log } from './site/operations/log.js';
import { StartGate } from './site/operations/start-gate.js';
import { createAdapter } from './site/transport/adapter.js';
import { drain } from './site/transport/drain.js';
import { atLocalhost, redirectToLocalhost } from './site/transport/localhost-redirect.js';

export interface RunningServer {
  url: string;
  /** Where a person should sign in. */
  browserUrl: string;
  /** Present if this start created the first admin. */
  firstAdmin?: AdminCredentials;
  /** Finishes the requests under way first. */
  stop(): Promise<void>;
}

/** A start that failed after it had made the first admin, whose password must still be shown. */
export class FailedAfterSetup extends Error {
  constructor(
    readonly firstAdmin: AdminCredentials,
    cause: unknown,
  ) {
    super('The start failed after the first admin was created.', { cause });
  }
}

export async function startServer(settings: Settings): Promise<RunningServer> {
  const { configFile } = settings;
  const config = configFile ? await ConfigFile.open(configFile, loadEnvironment()) : undefined;
  const app = await NestFactory.create<NestFastifyApplication>(
    await AppModule.forRoot(settings),
    createAdapter(settings),
    {
      abortOnError: false,
      bodyParser: false,
      logger: false,
    },
  );
  let firstAdmin: AdminCredentials | undefined;
  try {
    app.useLogger(app.get(Log));
    app.get(OpenApiService).describe(app);
    await sealSecrets(app.get(Database), app.get(Vault));
    const admins = app.get(AdminRecovery);
    const isNew = await admins.isNew();
    if (config && !isNew) await applyConfig(app, config);
    const gate = isNew ? new StartGate(app.getHttpAdapter().getInstance()) : undefined;
    if (!settings.publicUrl) redirectToLocalhost(app.getHttpAdapter().getInstance());
    await app.listen(settings.port, settings.host);
    const listening = await app.getUrl();
    app.get(SiteAddress).notePort(Number(listening.split(':').at(-1)));
    // Only once the port is ours: a start that fails must not swallow the generated password.
    if (isNew) firstAdmin = await admins.createFirst();
    // The file may name the first admin. The gate keeps every request out until it is applied.
    if (config && isNew) await applyConfig(app, config);
    gate?.open();
    const stop = async (): Promise<void> => {
      await drain(app.getHttpServer());
      await app.close();
    };
    const url = settings.publicUrl ?? listening;
    return { url, browserUrl: settings.publicUrl ?? atLocalhost(url), firstAdmin, stop };
  } catch (error) {
    await app.close();
    throw firstAdmin ? new FailedAfterSetup(firstAdmin, error) : error;
  }
}

async function applyConfig(app: NestFastifyApplication, file: ConfigFile): Promise<void> {
  const { changes } = await app.get(ConfigService).apply(systemActor('config-file'), file);
  app.get(Log).pino.info({ changes: changes.length }, 'Applied CONFIG_FILE');
}

/** Encrypts the stored secrets with the present key. It stops a start whose key cannot decrypt them. */
async function sealSecrets(database: Database, vault: Vault): Promise<void> {
  if (await vault.check(database.reader)) await database.write((tx) => vault.sealAll(tx.manager));
}
