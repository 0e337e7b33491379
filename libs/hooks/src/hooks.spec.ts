import { Injectable } from '@nestjs/common';
import { Test } from '@nestjs/testing';
import { defineHook, Hooks, HooksModule } from './hooks.js';

const OnGreeting = defineHook<[name: string], string | Promise<string>>();

@Injectable()
class Late {
  word = 'Goodbye';

  @OnGreeting(20)
  greet(name) {
    return `${this.word}, ${name}`;
  }
}

@Injectable()
class Early {
  @OnGreeting(10)
  async greet(name) {
    return `Hello, ${name}`;
  }
}

async function greetingsOf(providers) {
  const module = await Test.createTestingModule({ imports: [HooksModule], providers }).compile();
  return module.get(Hooks).call(OnGreeting, 'Ann');
}

test('listeners run on their provider, in their order', async () => {
  expect(await greetingsOf([Late, Early])).toEqual(['Hello, Ann', 'Goodbye, Ann']);
});

test('a class that no module provides does not listen', async () => {
  expect(await greetingsOf([Late])).toEqual(['Goodbye, Ann']);
});
