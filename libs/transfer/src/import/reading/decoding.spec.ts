import * as fc from 'fast-check';
import iconv from 'iconv-lite';
import { textOf } from './decoding.js';

test('where the chunks of a file end makes no difference', async () => {
  const lines = fc.array(fc.constantFrom('a', 'é王', '😀'), { minLength: 1 });
  const property = fc.asyncProperty(
    lines,
    fc.constantFrom('\n', '\r\n', '\r'),
    fc.constantFrom('utf-8', 'utf-16le'),
    fc.integer({ min: 1, max: 5 }),
    async (texts, end, encoding, size) => {
      const bytes = iconv.encode(texts.join(end), encoding, { addBOM: true });
      async function* open() {
        for (let start = 0; start < bytes.length; start += size)
          yield bytes.subarray(start, start + size);
      }
      let text = '';
      for await (const chunk of textOf({ size: bytes.length, open }, encoding)) text += chunk;
      expect(text).toBe(texts.join('\n'));
    },
  );
  await fc.assert(property);
});
