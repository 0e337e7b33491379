import { Injectable } from '@nestjs/common';
import { LOOPBACK } from './loopback.js';
import { Settings } from './settings.js';

export const NOT_CONFIGURED_TEXTS = {
  'passkeys-need-public-url': "Passkeys need the site's address. Set PUBLIC_URL.",
  'links-need-public-url': "Password links need the site's address. Set PUBLIC_URL.",
  'oidc-needs-public-url': "Sign-ins by OpenID Connect need the site's address. Set PUBLIC_URL.",
  'gate-needs-public-url': "Sign-ins through a proxy need the site's address. Set PUBLIC_URL.",
  'mail-not-configured': 'No mail can be sent. Set SMTP_URL and MAIL_FROM.',
} as const;

type NotConfiguredCode = keyof typeof NOT_CONFIGURED_TEXTS;

/** The feature cannot work until a setting is made. The message names it. */
export class NotConfigured extends Error {
  constructor(readonly code: NotConfiguredCode) {
    super(NOT_CONFIGURED_TEXTS[code]);
  }
}

/** Where people reach this installation, whatever a request claims. It has no trailing slash. */
@Injectable()
export class SiteAddress {
  private known?: string;

  constructor(private readonly settings: Settings) {
    this.notePort(settings.port);
  }

  get url(): string | undefined {
    return this.known;
  }

  /** Refuses with `code` if the address is not known. */
  require(code: NotConfiguredCode): string {
    const { url } = this;
    if (url) return url;
    throw new NotConfigured(code);
  }

  /** For `PORT=0`, which leaves the choice to the system. */
  notePort(port: number): void {
    const { publicUrl, host } = this.settings;
    this.known =
      publicUrl ?? (LOOPBACK.test(host) ? new URL(`http://localhost:${port}`).origin : undefined);
  }
}
