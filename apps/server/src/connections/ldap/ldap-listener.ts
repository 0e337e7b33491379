import { createSecureContext, type SecureContext } from 'node:tls';
import { Injectable, type OnApplicationBootstrap, type OnModuleDestroy } from '@nestjs/common';
import { LdapServer, LIMITS } from '@rolebook/ldap';
import { InvalidSetting, type LdapSettings, readSettingFile, Settings } from '@rolebook/settings';
import { LdapBinds } from './ldap-binds.js';
import { LdapDirectory } from './ldap-directory.js';
import { LdapObserver } from './ldap-observer.js';
import { LdapSession } from './ldap-session.js';
import { LdapTree } from './ldap-tree.js';

/** Opens LDAP's ports with the application, and closes them before its database. */
@Injectable()
export class LdapListener implements OnApplicationBootstrap, OnModuleDestroy {
  private server?: LdapServer;

  constructor(
    private readonly settings: Settings,
    private readonly tree: LdapTree,
    private readonly binds: LdapBinds,
    private readonly directory: LdapDirectory,
    private readonly observer: LdapObserver,
  ) {}

  async onApplicationBootstrap(): Promise<void> {
    const { host, ports } = this.settings.ldap;
    const tls = secureContextOf(this.settings.ldap);
    this.server = new LdapServer(
      { baseDn: this.tree.baseDn, vendor: 'Rolebook', limits: LIMITS, tls },
      (address) => new LdapSession(address, this.binds, this.directory, this.observer),
    );
    if (ports.ldap) await this.server.listen(ports.ldap, host);
    if (ports.ldaps) await this.server.listen(ports.ldaps, host, tls);
  }

  onModuleDestroy(): void {
    this.server?.close();
  }
}

function secureContextOf({
  ports,
  certificateFile,
  keyFile,
}: LdapSettings): SecureContext | undefined {
  if (!certificateFile && !keyFile && !ports.ldaps) return undefined;
  if (!certificateFile || !keyFile)
    throw new InvalidSetting(
      certificateFile ? 'LDAP_TLS_KEY_FILE' : 'LDAP_TLS_CERT_FILE',
      'must be set for LDAP over TLS',
    );
  const cert = readSettingFile('LDAP_TLS_CERT_FILE', certificateFile);
  const key = readSettingFile('LDAP_TLS_KEY_FILE', keyFile);
  try {
    return createSecureContext({ cert, key });
  } catch {
    throw new InvalidSetting(
      'LDAP_TLS_CERT_FILE',
      'and LDAP_TLS_KEY_FILE must be a certificate and its unencrypted key, in PEM',
    );
  }
}
