import {
  chmodSync,
  existsSync,
  mkdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join, resolve } from 'node:path';
import { parseEnv } from 'node:util';
import { startApache } from './apache.js';
import { atEnd, tempFolder } from './cleanup.js';
import { freePort, launch, listening, succeed, whileRunning } from './processes.js';

const FOLDERS = [
  'etc/apache2/sites-available',
  'etc/caddy',
  'etc/systemd/system',
  'opt',
  'usr/local/bin',
  'var/backups',
  'var/lib',
  'var/www',
];
/** The shell finds only these and the stand-ins, so a new command on the page fails the test. */
const REAL_PROGRAMS = ['cat', 'chmod', 'curl', 'date', 'jq', 'mkdir', 'openssl', 'rm'];
const SKIPPED_PROGRAMS = ['a2enmod', 'a2ensite', 'apt-get', 'chown', 'useradd'];
const CADDY_OPTIONS = `{
  admin off
  local_certs
  skip_install_trust
  auto_https disable_redirects
  default_bind 127.0.0.1
}`;

type Run = ReturnType<typeof launch>;

/** A folder that stands in for a Debian server after the tutorial's first step. */
export class ScratchServer {
  readonly root = tempFolder();
  private readonly bin = this.path('/usr/local/bin');
  private readonly authority = this.path('/.local/share/caddy/pki/authorities/local/root.crt');
  private readonly systemctlLog = this.path('/systemctl.log');
  private caddy?: Run;

  /** `ports` maps each port of the tutorial to a free one. */
  private constructor(private readonly ports: Record<string, number>) {}

  static async create(): Promise<ScratchServer> {
    const ports: Record<string, number> = {};
    for (const port of [443, 3000, 8080, 8081]) ports[port] = await freePort();
    const server = new ScratchServer(ports);
    await server.install();
    return server;
  }

  get domain(): string {
    return `team.localhost:${this.ports[443]}`;
  }

  path(absolute: string): string {
    return join(this.root, absolute);
  }

  /** Puts the scratch folders, the free ports and the domain in place of the tutorial's. */
  localize(text: string): string {
    return text
      .replace(/\/(etc|opt|var|usr\/local)\//g, (folder) => this.root + folder)
      .replace(/(?<=[:=])(3000|8080|8081)\b/g, (port) => String(this.ports[port]))
      .replace('DOMAIN=example.com', `DOMAIN=${this.domain}`);
  }

  /**
   * Runs commands with the variables and functions of earlier calls, and returns their output.
   * Afterwards it does what they asked of `systemctl`.
   */
  async run(commands: string): Promise<string> {
    writeFileSync(this.systemctlLog, '');
    const script = `. ./session
      set -o allexport -o errexit -o nounset -o pipefail\n${this.localize(commands)}
      { export -p; declare -f; } > ${this.path('/session')}`;
    const output = await succeed('/bin/bash', ['--norc', '-c', script], {
      cwd: this.root,
      env: { PATH: this.bin, CURL_CA_BUNDLE: this.authority },
    });
    for (const call of readFileSync(this.systemctlLog, 'utf8').split('\n').filter(Boolean))
      await this.systemctl(call);
    return output;
  }

  private async install(): Promise<void> {
    // Apache reads its page as another user.
    chmodSync(this.root, 0o755);
    for (const folder of FOLDERS) mkdirSync(this.path(folder), { recursive: true });
    writeFileSync(this.path('/session'), '');
    symlinkSync(resolve('.'), this.path('/opt/rolebook'));
    symlinkSync(process.execPath, join(this.bin, 'node'));
    for (const name of REAL_PROGRAMS) {
      const program = await succeed('sh', ['-c', `command -v ${name}`]);
      symlinkSync(program.trim(), join(this.bin, name));
    }
    const standIn = (name: string, script: string): void =>
      writeFileSync(join(this.bin, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
    for (const name of SKIPPED_PROGRAMS) standIn(name, '');
    standIn('runuser', 'shift 3; exec "$@"');
    standIn('systemctl', `echo "$*" >> ${this.systemctlLog}`);
  }

  private async systemctl(call: string): Promise<void> {
    if (call === 'reload caddy') return this.restartCaddy();
    if (call === 'restart apache2') return this.startApache();
    const unit = /^(?:enable --now|start) (\S+)$/.exec(call)?.[1];
    if (!unit) throw new Error(`Nothing stands in for: systemctl ${call}`);
    const file = this.path(`/etc/systemd/system/${unit}`);
    // It only warns of a setting that it does not know, so its output must name no unit of ours.
    const { code, stderr } = await launch('systemd-analyze', ['verify', file]).ended;
    if (code !== 0 || stderr.includes('rolebook')) throw new Error(`${unit} is faulty: ${stderr}`);
    if (unit.endsWith('.service')) await this.startService(readFileSync(file, 'utf8'));
  }

  private async startService(unit: string): Promise<void> {
    const setting = (name: string): string =>
      new RegExp(`^${name}=(.*)$`, 'm').exec(unit)?.[1] ?? '';
    const args = ['-c', `exec ${setting('ExecStart').replace(/([$%])\1/g, '$1')}`];
    const options = {
      cwd: setting('WorkingDirectory'),
      env: { PATH: this.bin, ...parseEnv(readFileSync(setting('EnvironmentFile'), 'utf8')) },
    };
    if (setting('Type') === 'oneshot') return void (await succeed('/bin/sh', args, options));
    const run = launch('/bin/sh', args, options);
    atEnd(() => run.stop());
    await listening(run, this.ports[8080]);
  }

  private async restartCaddy(): Promise<void> {
    await this.caddy?.stop();
    const file = this.path('/Caddyfile');
    const sites = readFileSync(this.path('/etc/caddy/Caddyfile'), 'utf8');
    writeFileSync(file, `${CADDY_OPTIONS}\n${sites}`);
    const run = launch('caddy', ['run', '--config', file], { env: { HOME: this.root } });
    this.caddy = run;
    atEnd(() => run.stop());
    await listening(run, this.ports[443]);
    for (const [host] of sites.matchAll(/\w+\.team\.localhost/g)) {
      const certificate = `/.local/share/caddy/certificates/local/${host}/${host}.json`;
      await whileRunning(run, `a certificate for ${host}`, () =>
        existsSync(this.path(certificate)),
      );
    }
  }

  private async startApache(): Promise<void> {
    // Only Caddy's user can read the original.
    const authority = this.path('/root.crt');
    writeFileSync(authority, readFileSync(this.authority));
    const config = `DirectoryIndex index.html
      OIDCCABundlePath ${authority}
      Include ${this.path('/etc/apache2/ports.conf')}
      Include ${this.path('/etc/apache2/sites-available')}`;
    await startApache(await freePort(), ['auth_openidc', 'dir'], config, '');
  }
}
