export type { DatabaseLocation, MysqlLocation } from './database-url.js';
export { InvalidSetting, loadEnvironment, loadSettings, readSettingFile } from './load-settings.js';
export { LOOPBACK } from './loopback.js';
export { type LdapSettings, type MailSettings, Settings } from './settings.js';
export { SettingsModule } from './settings.module.js';
export { NOT_CONFIGURED_TEXTS, NotConfigured, SiteAddress } from './site-address.js';
