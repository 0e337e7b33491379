import { Injectable } from '@nestjs/common';
import { LOOPBACK } from './loopback.js';
import { Settings } from './settings.js';

/** The feature cannot work until a setting is made. The message names it. */
export class NotConfigured extends Error {}

/** Where people reach this installation, whatever a request claims. It has no trailing slash. */
@Injectable()
export class SiteAddress {
  private port: number;

  constructor(private readonly settings: Settings) {
    this.port = settings.port;
  }

  get url(): string | undefined {
    const { publicUrl, host } = this.settings;
    return (
      publicUrl ??
      (LOOPBACK.test(host) ? new URL(`http://localhost:${this.port}`).origin : undefined)
    );
  }

  /** `what` begins the refusal: "Passkeys". */
  require(what: string): string {
    const { url } = this;
    if (url) return url;
    throw new NotConfigured(`${what} need the site's address. Set PUBLIC_URL.`);
  }

  /** For `PORT=0`, which leaves the choice to the system. */
  notePort(port: number): void {
    this.port = port;
  }
}
