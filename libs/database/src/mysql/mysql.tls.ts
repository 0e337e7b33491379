import { connect, type Socket } from 'node:net';
import type { MysqlLocation } from '@rolebook/settings';
import type { PoolOptions } from 'mysql2';

export function tlsOptions({
  host,
  port,
  tls,
}: MysqlLocation): Pick<PoolOptions, 'ssl' | 'stream'> {
  if (!tls) return {};
  return {
    ssl: {
      ca: tls.authorities,
      rejectUnauthorized: tls.verify !== 'nothing',
      verifyIdentity: tls.verify === 'identity',
    },
    // The driver does not tell Node a host that is an IP address. Node then checks the certificate
    // against the socket's `_host`, which only a DNS lookup sets, or else against "localhost".
    stream: (): Socket =>
      Object.assign(connect({ host, port, noDelay: true, keepAlive: true }), { _host: host }),
  };
}
