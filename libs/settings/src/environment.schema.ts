import { z } from 'zod';
import { InvalidDatabaseUrl } from './database-tls.js';
import { parseDatabaseUrl } from './database-url.js';
import type { Settings } from './settings.js';
import { mailbox, smtpUrl } from './smtp-url.js';

const SECOND = 1000;
const MINUTE = 60 * SECOND;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;
const LOG_LEVELS = ['trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent'] as const;

function wholeNumber(min: number, max: number): z.ZodType<number, string> {
  return z
    .string()
    .refine(
      (text) => /^\d+$/.test(text) && Number(text) >= min && Number(text) <= max,
      `must be a whole number from ${min} to ${max}`,
    )
    .transform(Number);
}

const databaseUrl = z.string().transform((text, context) => {
  try {
    return parseDatabaseUrl(text);
  } catch (error) {
    if (!(error instanceof InvalidDatabaseUrl)) throw error;
    context.addIssue(error.message);
    return z.NEVER;
  }
});

const publicUrl = z
  .url({ protocol: /^https?$/, error: 'must be an http or https URL' })
  .transform((text) => new URL(text))
  .refine(
    (url) => url.href === url.origin + url.pathname && !url.pathname.includes(';'),
    'must have no credentials, query, fragment or semicolon',
  )
  .transform((url) => url.href.replace(/\/+$/, ''));

const addressRange = z.union([z.ipv4(), z.ipv6(), z.cidrv4(), z.cidrv6()]);
const addressRanges = z
  .string()
  .transform((text) => text.split(',').map((entry) => entry.trim()))
  .refine(
    (entries) => entries.every((entry) => addressRange.safeParse(entry).success),
    'must be comma-separated addresses or CIDR ranges',
  );

const encryptionKey = z.string().min(32, 'must have at least 32 characters');

export const environmentSchema = z
  .object({
    HOST: z.string().default('127.0.0.1'),
    PORT: wholeNumber(0, 65535).default(8080),
    DATABASE_URL: databaseUrl.prefault('sqlite:./data/rolebook.db'),
    ADMIN_USERNAME: z.string().default('admin'),
    ADMIN_PASSWORD: z.string().optional(),
    CONFIG_FILE: z.string().optional(),
    PUBLIC_URL: publicUrl.optional(),
    TRUST_PROXY: addressRanges.default([]),
    LOG_LEVEL: z.enum(LOG_LEVELS, `must be one of ${LOG_LEVELS.join(', ')}`).default('info'),
    THROTTLE_ACCOUNT_FAILURES: wholeNumber(1, 1_000_000).default(10),
    THROTTLE_ADDRESS_FAILURES: wholeNumber(1, 1_000_000).default(100),
    THROTTLE_FIRST_DELAY_SECONDS: wholeNumber(1, 86_400).default(30),
    THROTTLE_MAX_DELAY_SECONDS: wholeNumber(1, 86_400).default(900),
    SESSION_IDLE_MINUTES: wholeNumber(5, 525_600).default(60),
    SESSION_MAX_HOURS: wholeNumber(1, 8760).default(12),
    ENCRYPTION_KEY: encryptionKey.optional(),
    ENCRYPTION_KEY_FALLBACK: encryptionKey.optional(),
    SMTP_URL: smtpUrl.optional(),
    MAIL_FROM: mailbox.optional(),
    AUDIT_RETENTION_DAYS: wholeNumber(0, 36_500).default(0),
    SIGN_IN_RETENTION_DAYS: wholeNumber(0, 36_500).default(90),
    LDAP_PORT: wholeNumber(1, 65535).optional(),
    LDAPS_PORT: wholeNumber(1, 65535).optional(),
    LDAP_HOST: z.string().optional(),
    LDAP_BASE_DN: z.string().default('dc=example,dc=com'),
    LDAP_POSIX_FIRST_ID: wholeNumber(1000, 2_000_000_000).optional(),
    LDAP_TLS_CERT_FILE: z.string().optional(),
    LDAP_TLS_KEY_FILE: z.string().optional(),
  })
  .refine((env) => !env.ENCRYPTION_KEY_FALLBACK || env.ENCRYPTION_KEY, {
    path: ['ENCRYPTION_KEY_FALLBACK'],
    error: 'needs an ENCRYPTION_KEY beside it',
  })
  .refine((env) => !env.ENCRYPTION_KEY || env.ENCRYPTION_KEY_FALLBACK !== env.ENCRYPTION_KEY, {
    path: ['ENCRYPTION_KEY_FALLBACK'],
    error: 'must differ from ENCRYPTION_KEY',
  })
  .transform((env): Settings => ({
    host: env.HOST,
    port: env.PORT,
    database: env.DATABASE_URL,
    admin: { username: env.ADMIN_USERNAME, password: env.ADMIN_PASSWORD },
    configFile: env.CONFIG_FILE,
    publicUrl: env.PUBLIC_URL,
    trustedProxies: env.TRUST_PROXY,
    logLevel: env.LOG_LEVEL,
    throttle: {
      accountFailures: env.THROTTLE_ACCOUNT_FAILURES,
      addressFailures: env.THROTTLE_ADDRESS_FAILURES,
      firstDelay: env.THROTTLE_FIRST_DELAY_SECONDS * SECOND,
      maxDelay: env.THROTTLE_MAX_DELAY_SECONDS * SECOND,
    },
    session: {
      idleLimit: env.SESSION_IDLE_MINUTES * MINUTE,
      absoluteLimit: env.SESSION_MAX_HOURS * HOUR,
    },
    encryptionKey: env.ENCRYPTION_KEY,
    fallbackEncryptionKey: env.ENCRYPTION_KEY_FALLBACK,
    mail: env.SMTP_URL && env.MAIL_FROM && { server: env.SMTP_URL, from: env.MAIL_FROM },
    auditRetention: env.AUDIT_RETENTION_DAYS * DAY,
    signInRetention: env.SIGN_IN_RETENTION_DAYS * DAY,
    ldap: {
      isOn: Boolean(env.LDAP_PORT ?? env.LDAPS_PORT),
      host: env.LDAP_HOST ?? env.HOST,
      ports: { ldap: env.LDAP_PORT, ldaps: env.LDAPS_PORT },
      baseDn: env.LDAP_BASE_DN,
      posixFirstId: env.LDAP_POSIX_FIRST_ID,
      certificateFile: env.LDAP_TLS_CERT_FILE,
      keyFile: env.LDAP_TLS_KEY_FILE,
    },
  }));
