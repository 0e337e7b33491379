import { Module } from '@nestjs/common';
import { HashingQueue } from './hashing-queue.js';
import { Passwords } from './passwords.js';

@Module({ providers: [HashingQueue, Passwords], exports: [HashingQueue, Passwords] })
export class PasswordsModule {}
