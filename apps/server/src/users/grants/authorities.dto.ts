import { ApiProperty, ApiSchema } from '@nestjs/swagger';
import { type AuthoritiesQuery, formatIso } from '@rolebook/directory';
import { withQuery } from '@rolebook/hypermedia';
import { Exposed, ExposedTime } from '@rolebook/web';

@ApiSchema({ name: 'Authority' })
export class AuthorityDto {
  @Exposed() name!: string;
  @Exposed({ type: [String], description: 'The roles that give it, from the granted one on.' })
  via!: string[];
  @ExposedTime({ nullable: true }) expiresAt!: string | null;
}

@ApiSchema({ name: 'Authorities' })
export class AuthoritiesDto {
  @ApiProperty({ type: [AuthorityDto] }) roles!: AuthorityDto[];
  @ApiProperty({ type: [AuthorityDto] }) permissions!: AuthorityDto[];
}

/** A user of the past may be gone, so then only their authorities of that time are linked. */
export function authorityLinks(
  userId: number,
  { at, q }: AuthoritiesQuery,
): { authorities: string; user?: string } {
  const user = `/users/${userId}`;
  if (at === undefined) return { authorities: withQuery(`${user}/authorities`, { q }), user };
  return { authorities: withQuery(`${user}/authorities`, { at: formatIso(at), q }) };
}
