import * as fc from 'fast-check';
import { z } from 'zod';
import { fieldsOf } from '../fields.js';
import { Collection, Resource } from '../resource.js';
import { render } from './index.js';

const fields = fieldsOf(
  z.object({
    title: z.string().min(2).max(9).nullish().meta({ title: 'Title' }),
    unlisted: z.string(),
  }),
);
const author = new Resource({ name: 'A' }, { self: '/authors/1' });
const book = new Resource({ author }, { self: '/books/1', hidden: undefined }, () => ({
  update: { title: 'Save', method: 'PATCH', target: '/books/1', fields },
  delete: undefined,
}));
const books = new Collection('books', [book], { search: '/books{?q}' });
const as = (format) => JSON.parse(render(books, format, 'http://h/p'));

test('plain JSON is a bare array, with links as lists', () => {
  expect(as('json')).toEqual([
    {
      author: { name: 'A', links: [{ rel: 'self', href: 'http://h/p/authors/1' }] },
      links: [{ rel: 'self', href: 'http://h/p/books/1' }],
    },
  ]);
});

test('HAL embeds whole items, and marks a template', () => {
  expect(as('hal')).toEqual({
    _embedded: {
      books: [
        {
          author: { name: 'A', _links: { self: { href: 'http://h/p/authors/1' } } },
          _links: { self: { href: 'http://h/p/books/1' } },
        },
      ],
    },
    _links: { search: { href: 'http://h/p/books{?q}', templated: true } },
  });
});

test("HAL-FORMS adds the actions on offer, with the schema's constraints", () => {
  expect(as('halForms')._embedded.books[0]._templates).toEqual({
    update: {
      title: 'Save',
      method: 'PATCH',
      target: 'http://h/p/books/1',
      contentType: 'application/json',
      properties: [
        {
          name: 'title',
          prompt: 'Title',
          type: 'text',
          required: false,
          minLength: 2,
          maxLength: 9,
        },
      ],
    },
  });
});

test('any value and any link comes out as JSON.stringify would write it', () => {
  const text = fc.string({
    unit: fc.constantFrom('a', '"', '\\', '\n', '\0', '\ud800', '😀', '\u2028'),
  });
  const value = fc.oneof(text, fc.array(text), fc.jsonValue(), fc.constant(undefined));
  fc.assert(
    fc.property(value, text, text, (field, base, path) => {
      const inner = new Resource({ field }, {});
      const href = `${base}/${path}`;
      const resource = new Resource({ field, inner }, { self: `/${path}` });
      expect([render(resource, 'json', base), render(resource, 'hal', base)]).toEqual([
        JSON.stringify({ field, inner: { field, links: [] }, links: [{ rel: 'self', href }] }),
        JSON.stringify({ field, inner: { field, _links: {} }, _links: { self: { href } } }),
      ]);
    }),
  );
});
