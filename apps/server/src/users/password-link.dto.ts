import { ApiSchema } from '@nestjs/swagger';
import type { IssuedLink } from '@rolebook/credentials';
import { Resource } from '@rolebook/hypermedia';
import { Exposed, ExposedTime, OPTIONAL_TEXT, type Outcome, toDto } from '@rolebook/web';

@ApiSchema({ name: 'PasswordLink' })
export class PasswordLinkDto {
  @Exposed({ ...OPTIONAL_TEXT, description: 'Null if the link is mailed.' }) url!: string | null;
  @ExposedTime() expiresAt!: string;
}

/** A link cannot be read again, so the resource stands for its user. */
export function toLinkResource(link: IssuedLink): Resource<PasswordLinkDto> {
  return new Resource(toDto(PasswordLinkDto, link), { self: `/users/${link.user.id}` });
}

/** Shows a browser the link, unless it was mailed. */
export const SHOWING_LINK: Outcome = {
  secretIn: ({ data }: Resource<Partial<PasswordLinkDto>>) => data.url ?? undefined,
  aboutSecret: 'Copy the link now and pass it on: it is not shown again.',
};
