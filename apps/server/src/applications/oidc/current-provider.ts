import type { IncomingMessage, ServerResponse } from 'node:http';
import { Injectable } from '@nestjs/common';
import { SigningKeys } from '@rolebook/applications';
import type { RoleCatalog } from '@rolebook/directory';
import { SiteAddress } from '@rolebook/settings';
import type { Provider } from 'oidc-provider';
import { ProviderServices } from './provider-services.js';

export interface RunningProvider {
  provider: Provider;
  issuer: URL;
  handle: (request: IncomingMessage, response: ServerResponse) => Promise<void>;
}

/** Loads the library on first use, and builds the provider again when the keys have changed. */
@Injectable()
export class CurrentProvider {
  private library?: typeof import('./provider/create-provider.js');
  private built?: RunningProvider & { keyIds: string };

  constructor(
    private readonly site: SiteAddress,
    private readonly keys: SigningKeys,
    private readonly services: ProviderServices,
  ) {}

  async get(catalog?: RoleCatalog): Promise<RunningProvider> {
    const issuer = this.site.require('oidc-needs-public-url');
    const keys = await this.keys.published(catalog);
    const keyIds = keys.map(({ id }) => id).join();
    const { createProvider } = (this.library ??= await import('./provider/create-provider.js'));
    if (this.built?.keyIds === keyIds) return this.built;
    const provider = createProvider(
      issuer,
      keys.map((key) => this.keys.open(key)),
      this.services,
    );
    this.built = { keyIds, provider, issuer: new URL(issuer), handle: provider.callback() };
    return this.built;
  }
}
