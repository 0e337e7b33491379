import { Module } from '@nestjs/common';
import { CheckShortcut } from './check-shortcut.js';
import { CheckController } from './check.controller.js';

@Module({ controllers: [CheckController], providers: [CheckShortcut] })
export class CheckModule {}
