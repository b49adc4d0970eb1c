import * as Schema from '@stipule/core';
import { jsonLines } from '@stipule/fastify';
import t from 'tap';
import { assertProblem, createApp, createEchoApp, faultsOf, post } from '../support/app.js';

const JSONL = 'application/jsonl';
const Lines = jsonLines(Schema.nested({ n: Schema.integer() }));

t.test('the handler gets the checked list, however the lines end', async (t) => {
  const app = await createEchoApp(t, Lines);
  const texts = [
    '{"n":1}\n{"n":2,"other":3}\n',
    '{"n":1}\r\n{"n":2}',
    '\uFEFF{"n":1}\n\uFEFF{"n":2}\n',
    '\uFEFF\n{"n":1}\n\n \t\r\n{"n":2}\n\n',
  ];
  for (const type of [JSONL, 'application/x-ndjson; charset=utf-8']) {
    for (const text of texts) {
      t.strictSame((await post(app, type, text)).json().body, [{ n: 1 }, { n: 2 }], type);
    }
    t.strictSame((await post(app, type, '')).json().body, []);
  }
  t.strictSame(faultsOf(await post(app)), ['body  required']);
  assertProblem(
    t,
    await post(app, 'application/json', '[]'),
    415,
    /jsonl or application\/x-ndjson/,
  );
});

t.test('a pointer starts with the item’s index, and nothing is coerced', async (t) => {
  const app = await createEchoApp(t, Lines);
  const response = await post(app, JSONL, '{"n":1}\n\n{"n":"2"}\n[]');
  t.strictSame(faultsOf(response), ['body /1/n type', 'body /2 type']);
});

t.test('a line that is not JSON is named, and not quoted', async (t) => {
  const app = await createEchoApp(t, Lines);
  const causes = {
    '{"n":1}\n\n{"secret":2,}': /^Line 3 must hold one whole JSON value. Line 3 has a comma after/,
    '{\n"secret":1\n}': /^Line 1 must hold one whole JSON value. It ends too early/,
    '{"n":1}{"secret":2}': /a second value/,
    '{"n":1}\n{"__proto__":"secret"}': /^Line 2 .*__proto__/,
  };
  for (const [text, cause] of Object.entries(causes)) {
    const response = await post(app, JSONL, text);
    assertProblem(t, response, 400, cause);
    t.notMatch(response.body, 'secret');
  }
});

t.test('the body is under bodyLimit', async (t) => {
  const app = await createEchoApp(t, Lines, {}, { bodyLimit: 16 });
  t.equal((await post(app, JSONL, '{"n":1}\n'.repeat(2))).statusCode, 200);
  t.equal((await post(app, JSONL, '{"n":1}\n'.repeat(3))).statusCode, 413);
});

t.test('items may have async tests, and the app may parse the lines itself', async (t) => {
  const app = await createApp(t);
  app.addContentTypeParser(JSONL, { parseAs: 'string' }, async (_request, text) => text.split(';'));
  const Name = Schema.string({ tests: [Schema.test('free', async (name) => name !== 'root')] });
  app.post('/', { schema: { body: jsonLines(Name) } }, async ({ body }) => body);
  t.strictSame((await post(app, JSONL, 'a;b')).json(), ['a', 'b']);
  t.strictSame(faultsOf(await post(app, 'application/x-ndjson', '"a"\n"root"')), ['body /1 free']);
});
