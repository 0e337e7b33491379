import { ApiProperty, ApiPropertyOptional, ApiSchema } from '@nestjs/swagger';
import type { IssuedLink } from '@rolebook/credentials';
import { BULK_ACTIONS, type BulkChange } from '@rolebook/directory';
import { Resource } from '@rolebook/hypermedia';
import { toDto } from '@rolebook/web';
import { PasswordLinkDto } from '../password-link.dto.js';
import type { UserRefDto } from '../user-ref.dto.js';

@ApiSchema({ name: 'Invitation' })
class InvitationDto extends PasswordLinkDto {
  @ApiProperty() user!: UserRefDto;
}

@ApiSchema({ name: 'BulkResult' })
export class BulkResultDto {
  @ApiProperty({ enum: BULK_ACTIONS }) action!: BulkChange['action'];
  @ApiProperty({ type: 'integer', description: 'The users who were not so already.' })
  changed!: number;
  @ApiPropertyOptional({ type: [InvitationDto] }) invitations?: InvitationDto[];
}

export function toBulkResource(
  action: BulkChange['action'],
  changed: number,
  links?: IssuedLink[],
): Resource<BulkResultDto> {
  const invitations = links?.map((link) =>
    toDto(InvitationDto, link, { user: { id: link.user.id, username: link.user.username } }),
  );
  return new Resource({ action, changed, invitations }, { users: '/users' });
}
