import { Injectable } from '@nestjs/common';
import { ApiExtraModels, ApiProperty, ApiSchema } from '@nestjs/swagger';
import { type Outcome, OUTCOMES, type SignIn, signInLogQuery } from '@rolebook/credentials';
import type { Page } from '@rolebook/database';
import type { Reason } from '@rolebook/directory';
import { type Collection, Resource } from '@rolebook/hypermedia';
import {
  collectionOf,
  Exposed,
  ExposedTime,
  OPTIONAL_TEXT,
  optionalObject,
  type SentParameters,
  toDto,
} from '@rolebook/web';
import { UserRefDto } from '../../users/user-ref.dto.js';

@ApiSchema({ name: 'SignInApplication' })
class ApplicationRefDto {
  @ApiProperty({ type: 'integer' }) id!: number;
  @ApiProperty() name!: string;
  @ApiProperty() title!: string;
}

@ApiSchema({ name: 'SignIn' })
@ApiExtraModels(UserRefDto, ApplicationRefDto)
export class SignInDto {
  @Exposed({ type: 'integer', format: 'int64' }) id!: number;
  @ExposedTime() at!: string;
  @ApiProperty(optionalObject(UserRefDto)) user!: UserRefDto | null;
  @ApiProperty(optionalObject(ApplicationRefDto)) application!: ApplicationRefDto | null;
  @Exposed({ type: String, enum: OUTCOMES }) outcome!: Outcome;
  @Exposed({ ...OPTIONAL_TEXT, description: 'An error code.' }) reason!: Reason['code'] | null;
  @Exposed({ type: [String], description: 'As in RFC 8176.' }) methods!: string[];
  @Exposed(OPTIONAL_TEXT) address!: string | null;
  @Exposed(OPTIONAL_TEXT) userAgent!: string | null;
  @Exposed({ type: 'integer', description: 'How often it happened in that hour.' }) count!: number;
}

@Injectable()
export class SignInAssembler {
  /** An entry does not link to its user or application, which may be gone. */
  toResource(entry: SignIn): Resource<SignInDto> {
    const { userId, username, applicationId, applicationName, applicationTitle } = entry;
    const dto = toDto(SignInDto, entry, {
      user: userId === null ? null : { id: userId, username: username ?? '' },
      application:
        applicationId === null
          ? null
          : { id: applicationId, name: applicationName ?? '', title: applicationTitle ?? '' },
    });
    return new Resource(dto, { self: `/sign-ins/${entry.id}` });
  }

  toCollection(page: Page<SignIn>, sent: SentParameters): Collection<SignInDto> {
    return collectionOf({
      rel: 'sign-ins',
      path: '/sign-ins',
      page,
      sent,
      search: signInLogQuery,
      toResource: (entry) => this.toResource(entry),
    });
  }
}
