import { ApiProperty, ApiSchema } from '@nestjs/swagger';
import { type Attributes, formatIso, type User } from '@rolebook/directory';
import type { Resource } from '@rolebook/hypermedia';
import { OPTIONAL_TEXT } from '@rolebook/web';
import { GrantDto, RoleRefDto } from './role-refs/role-ref.dto.js';

@ApiSchema({ name: 'User' })
export class UserDto {
  @ApiProperty({ type: 'integer' }) id: number;
  @ApiProperty() username: string;
  @ApiProperty(OPTIONAL_TEXT) email: string | null;
  @ApiProperty(OPTIONAL_TEXT) firstName: string | null;
  @ApiProperty(OPTIONAL_TEXT) lastName: string | null;
  @ApiProperty(OPTIONAL_TEXT) mobile: string | null;
  @ApiProperty(OPTIONAL_TEXT) language: string | null;
  @ApiProperty(OPTIONAL_TEXT) externalId: string | null;
  @ApiProperty({ type: 'object', additionalProperties: { type: 'string' } }) attributes: Attributes;
  @ApiProperty() enabled: boolean;
  @ApiProperty() hasSecondFactor: boolean;
  @ApiProperty({ description: 'No admin has supplied or confirmed the email.' })
  hasUnconfirmedEmail: boolean;
  @ApiProperty({ type: RoleRefDto }) role: Resource<RoleRefDto>;
  @ApiProperty({ type: [GrantDto] }) roles: Resource<GrantDto>[];
  @ApiProperty({ format: 'date-time' }) createdAt: string;
  @ApiProperty({ format: 'date-time' }) updatedAt: string;
  @ApiProperty({ type: String, format: 'date-time', nullable: true }) lastSeenAt: string | null;

  /** Copied by hand, unlike the other DTOs: by reflection it is a fifth of the time of a page. */
  constructor(user: User, role: Resource<RoleRefDto>, roles: Resource<GrantDto>[]) {
    this.id = user.id;
    this.username = user.username;
    this.email = user.email;
    this.firstName = user.firstName;
    this.lastName = user.lastName;
    this.mobile = user.mobile;
    this.language = user.language;
    this.externalId = user.externalId;
    this.attributes = user.attributes ?? {};
    this.enabled = user.enabled;
    this.hasSecondFactor = user.hasSecondFactor;
    this.hasUnconfirmedEmail = user.hasUnconfirmedEmail;
    this.role = role;
    this.roles = roles;
    this.createdAt = formatIso(user.createdAt);
    this.updatedAt = formatIso(user.updatedAt);
    this.lastSeenAt = formatIso(user.lastSeenAt);
  }
}
