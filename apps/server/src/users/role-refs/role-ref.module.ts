import { Module } from '@nestjs/common';
import { RoleRefAssembler } from './role-ref.assembler.js';

/** Apart from the roles' module, which needs the users' module for its members. */
@Module({ providers: [RoleRefAssembler], exports: [RoleRefAssembler] })
export class RoleRefModule {}
