import type { DatabaseLocation } from './database-url.js';
import type { Mailbox, SmtpServer } from './smtp-url.js';

export interface MailSettings {
  readonly server: SmtpServer;
  readonly from: Mailbox;
}

export interface LdapSettings {
  readonly isOn: boolean;
  readonly host: string;
  /** By URL scheme. */
  readonly ports: { readonly ldap?: number; readonly ldaps?: number };
  readonly baseDn: string;
  /** Turns on Linux logins: users and roles get this number plus their id. */
  readonly posixFirstId?: number;
  readonly certificateFile?: string;
  readonly keyFile?: string;
}

/** The checked settings. A class, so that it is its own injection token. Durations are in ms. */
export abstract class Settings {
  abstract readonly host: string;
  abstract readonly port: number;
  abstract readonly database: DatabaseLocation;
  abstract readonly admin: { readonly username: string; readonly password?: string };
  /** Roles, applications and providers to apply at each start. */
  abstract readonly configFile?: string;
  /** Has no trailing slash. */
  abstract readonly publicUrl?: string;
  abstract readonly trustedProxies: readonly string[];
  abstract readonly logLevel: string;
  abstract readonly throttle: {
    readonly accountFailures: number;
    readonly addressFailures: number;
    readonly firstDelay: number;
    readonly maxDelay: number;
  };
  abstract readonly session: { readonly idleLimit: number; readonly absoluteLimit: number };
  /** Encrypts the secrets that must be read back. */
  abstract readonly encryptionKey?: string;
  /** A key that only decrypts, while one key replaces another. */
  abstract readonly fallbackEncryptionKey?: string;
  abstract readonly mail?: MailSettings;
  /** Zero keeps events for ever. */
  abstract readonly auditRetention: number;
  /** 0 sets no limit on the age of an entry in the sign-in log. */
  abstract readonly signInRetention: number;
  abstract readonly ldap: LdapSettings;
}
