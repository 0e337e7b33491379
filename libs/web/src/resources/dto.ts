import { applyDecorators, type Type } from '@nestjs/common';
import { ApiProperty, type ApiPropertyOptions, getSchemaPath } from '@nestjs/swagger';
import { type Decision, formatIso } from '@rolebook/directory';
import { Expose, plainToInstance, Transform } from 'class-transformer';

/** A field that is copied from the entity's field of the same name, and documented. */
export function Exposed(options: ApiPropertyOptions = {}): PropertyDecorator {
  return applyDecorators(Expose(), ApiProperty(options));
}

export function ExposedTime({ nullable = false } = {}): PropertyDecorator {
  return applyDecorators(
    Exposed({ type: String, format: 'date-time', nullable }),
    Transform(({ value }: { value: number | null }) => formatIso(value)),
  );
}

export const OPTIONAL_TEXT: ApiPropertyOptions = { type: String, nullable: true };

/** OpenAPI 3.0 has no nullable reference. */
export function optionalObject(dto: Type): ApiPropertyOptions {
  return {
    oneOf: [{ $ref: getSchemaPath(dto) }, { type: 'object', nullable: true, enum: [null] }],
  };
}

/** Copies only what the DTO exposes, so a hash cannot reach a response by oversight. */
export function toDto<Dto extends object>(
  type: Type<Dto>,
  entity: object,
  rest?: Partial<Dto>,
): Dto {
  return Object.assign(plainToInstance(type, entity, { excludeExtraneousValues: true }), rest);
}

/** A link or an action, if the decision that would otherwise refuse it allows it. */
export function offer<T>(decision: Decision, offered: () => T): T | undefined {
  return decision.allowed ? offered() : undefined;
}
