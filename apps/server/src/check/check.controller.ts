import { Controller, Get, Req, Res, UseFilters } from '@nestjs/common';
import { ApiOperation, ApiQuery, ApiResponse, ApiTags } from '@nestjs/swagger';
import { enforce, policy, type UserDetails } from '@rolebook/directory';
import {
  BadQuery,
  Caller,
  isSafeMethod,
  refuseUnknownParameters,
  type Request,
  SignedIn,
} from '@rolebook/web';
import type { FastifyReply } from 'fastify';
import { CHECK_PATH, CheckShortcut, METHOD_HEADERS } from './check-shortcut.js';
import { CheckFilter } from './check.filter.js';

const PARAMETERS = ['role', 'permission'];
const NOT_ASCII = /[\u0080-\uffff]/;

@Controller(CHECK_PATH)
@ApiTags('Access')
@UseFilters(CheckFilter)
export class CheckController {
  constructor(private readonly shortcut: CheckShortcut) {}

  @Get()
  @SignedIn()
  @ApiOperation({ summary: 'Ask whether the caller holds every given role and permission' })
  @ApiQuery({ name: 'role', required: false, type: [String] })
  @ApiQuery({ name: 'permission', required: false, type: [String] })
  @ApiResponse({ status: 200, description: 'They do. The Remote-* headers say who they are.' })
  check(@Caller() user: UserDetails, @Req() request: Request, @Res() reply: FastifyReply): void {
    refuseUnknownParameters(request, PARAMETERS);
    enforce(policy.holdAll(user, namesIn(request, 'role'), namesIn(request, 'permission')));
    if (asksAboutWrite(request)) enforce(policy.write(user));

    this.shortcut.pass(user, remoteHeaders(user), reply);
  }
}

/** Empty rather than absent, so that a proxy overwrites whatever the visitor sent. */
function remoteHeaders(user: UserDetails): Record<string, string> {
  return {
    'remote-user': utf8Bytes(user.username),
    'remote-user-id': String(user.id),
    'remote-email': utf8Bytes(user.email ?? ''),
    'remote-name': utf8Bytes(`${user.firstName ?? ''} ${user.lastName ?? ''}`.trim()),
    'remote-groups': utf8Bytes(user.authorities.roleNames.join(',')),
    'cache-control': 'no-store',
  };
}

/** A proxy sets one header and may pass on the visitor's other, so a write in either counts. */
function asksAboutWrite({ headers }: Request): boolean {
  return METHOD_HEADERS.some((name) => {
    const method = headers[name];
    return typeof method === 'string' && !isSafeMethod(method);
  });
}

/** An empty name is refused, since it is what an unset variable in a proxy's config gives. */
function namesIn({ query }: Request, field: string): string[] {
  const value = query[field] ?? [];
  const names = typeof value === 'string' ? [value] : value;
  if (names.includes('')) throw new BadQuery([{ field, message: 'must not be empty' }]);
  return names;
}

/** Node writes each character of a header as one byte. */
function utf8Bytes(text: string): string {
  return NOT_ASCII.test(text) ? Buffer.from(text).toString('latin1') : text;
}
