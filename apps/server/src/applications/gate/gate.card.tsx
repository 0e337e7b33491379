import type { AddressInfo } from 'node:net';
import { Injectable } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import type { FastifyAdapter } from '@nestjs/platform-fastify';
import type { Application } from '@rolebook/applications';
import { SiteAddress } from '@rolebook/settings';
import { Card, CopyableBlock, Empty } from '@rolebook/web';
import type { VNode } from 'preact';
import { caddyBlock } from './caddy-block.js';
import { EXAMPLE_UPSTREAM, gateTarget } from './gate-target.js';
import { nginxBlock } from './nginx-block.js';

/** What to paste into a proxy, on the application's page. */
@Injectable()
export class GateCard {
  constructor(
    private readonly site: SiteAddress,
    private readonly host: HttpAdapterHost<FastifyAdapter>,
  ) {}

  render(application: Application): VNode {
    return (
      <Card title="Behind a proxy">
        {this.instructions(application)}
        <p class="footer hint">
          {application.audience
            ? 'For an API with no code to check tokens. The proxy asks Rolebook about each one, and names the caller in Remote-* headers.'
            : 'To use OpenID Connect instead, add a redirect URI under Settings.'}
        </p>
      </Card>
    );
  }

  private instructions({ name, url }: Application): VNode {
    if (!url) return <Empty>Give it an address to get a block for nginx or Caddy.</Empty>;
    if (!this.site.url)
      return <Empty>Sign-ins through a proxy need the site's address. Set PUBLIC_URL.</Empty>;
    const listener = this.host.httpAdapter.getInstance().server.address() as AddressInfo;
    const target = gateTarget(name, url, listener);
    if (!target)
      return <Empty>A proxy needs a host name of letters, digits, dots and hyphens.</Empty>;
    return (
      <div class="blocks">
        <p>
          Paste one of these, and put where the application listens in place of{' '}
          <code>{EXAMPLE_UPSTREAM}</code>. The proxy must reach Rolebook at{' '}
          <code>{target.rolebook}</code>, and be named in <code>TRUST_PROXY</code>.
        </p>
        <Block title="nginx" id="nginx-block" text={nginxBlock(target)} />
        <Block title="Caddy" id="caddy-block" text={caddyBlock(target)} />
      </div>
    );
  }
}

function Block({ title, id, text }: { title: string; id: string; text: string }): VNode {
  return (
    <details>
      <summary>{title}</summary>
      <CopyableBlock id={id} label={`the block for ${title}`} text={text} />
    </details>
  );
}
