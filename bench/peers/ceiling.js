// A bare Nest route on Fastify: no authentication, and a fixed body.
import 'reflect-metadata';
import { Controller, Get, Module } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';

class Root {
  answer() {
    return 'ok';
  }
}

// Plain JavaScript has no decorator syntax.
Get()(Root.prototype, 'answer', Object.getOwnPropertyDescriptor(Root.prototype, 'answer'));
Controller()(Root);
// oxlint-disable-next-line typescript/no-extraneous-class
class BareModule {}
Module({ controllers: [Root] })(BareModule);

const app = await NestFactory.create(BareModule, new FastifyAdapter(), { logger: ['error'] });
await app.listen(Number(process.argv[2]), '127.0.0.1');
