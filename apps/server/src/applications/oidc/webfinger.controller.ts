import { Controller, Get, Header, Req, Res } from '@nestjs/common';
import { ApiExcludeController } from '@nestjs/swagger';
import { Refusal } from '@rolebook/directory';
import { SiteAddress } from '@rolebook/settings';
import { BadQuery, Public, type Request } from '@rolebook/web';
import type { FastifyReply } from 'fastify';

const ISSUER = 'http://openid.net/specs/connect/1.0/issuer';

/** Names the issuer for any account, by RFC 7033. It looks no one up, and so reveals no one. */
@Controller('.well-known/webfinger')
@ApiExcludeController()
export class WebFingerController {
  constructor(private readonly site: SiteAddress) {}

  @Get()
  @Public()
  @Header('access-control-allow-origin', '*')
  answer(
    @Req() { query: { resource, rel = ISSUER } }: Request,
    @Res({ passthrough: true }) reply: FastifyReply,
  ): object {
    if (typeof resource !== 'string' || !resource)
      throw new BadQuery([{ field: 'resource', reason: { code: 'value-required' } }]);
    if (!/^acct:./i.test(resource)) throw Refusal.notFound('description');
    const link = { rel: ISSUER, href: this.site.require('oidc-needs-public-url') };
    reply.type('application/jrd+json');
    return { subject: resource, links: [rel].flat().includes(ISSUER) ? [link] : [] };
  }
}
