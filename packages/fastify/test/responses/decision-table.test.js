import { readFileSync } from 'node:fs';
import { nested, string } from '@stipule/core';
import { binary, empty, jsonLines, Problem } from '@stipule/fastify';
import t from 'tap';
import { readResponses } from '../../dist/contract/responses.js';
import { decide } from '../../dist/response/decide.js';

const manual = readFileSync(new URL('../../../../docs/responses.md', import.meta.url), 'utf8');

/** The rows of the first table under a heading, as lists of cells. */
function tableUnder(heading) {
  const [table] = /(?:^\|.*\n)+/m.exec(manual.slice(manual.indexOf(`### ${heading}\n`)));
  const lines = table.trim().split('\n').slice(2);
  return lines.map((line) =>
    line
      .split('|')
      .slice(1, -1)
      .map((cell) => cell.trim()),
  );
}

const JSON_TYPE = 'application/json';
const User = nested({ name: string() });
const TYPES = [undefined, JSON_TYPE, 'text/csv', 'application/jsonl'];

/** By the manual's word: what is declared, and the types that it takes. */
const DECLARATIONS = {
  nothing: [undefined, TYPES],
  'only errors': [undefined, TYPES],
  'JSON Schema': [{ type: 'object' }, TYPES],
  '`empty()`': [empty(), TYPES],
  '`Problem`': [Problem, [undefined, JSON_TYPE]],
  schema: [User, [undefined, JSON_TYPE]],
  'optional schema': [User.with({ optional: true }), [undefined, JSON_TYPE]],
  'text schema': [{ content: { 'text/csv': { schema: string() } } }, [undefined, 'text/csv']],
  '`binary()`': [binary('text/csv'), [undefined, 'text/csv']],
  stream: [jsonLines(User), [undefined, 'application/jsonl']],
};

const FORMS = {
  none: 'nothing',
  text: 'text',
  bytes: 'bytes',
  'object stream': 'objectStream',
  iterable: 'iterable',
  value: 'value',
  serialized: 'serialized',
  problem: 'problem',
  '`Error`': 'error',
};

const CONDITIONS = {
  thrown: ({ sender }) => sender === 'defaultHandler',
  'from a handler': ({ sender }) => sender === 'handler',
  'from an error handler': ({ sender }) => sender === 'errorHandler',
  strict: ({ strict }) => strict,
  'log mode': ({ responses }) => responses === 'log',
  '204 or 304': ({ status }) => [204, 304].includes(status),
  '204 or 205 or 304': ({ status }) => [204, 205, 304].includes(status),
  '400 or more': ({ status }) => status >= 400,
  'below 400': ({ status }) => status < 400,
  JSON: ({ form, type }) => ['value', 'iterable'].includes(form) || type === JSON_TYPE,
  'a page': ({ form, type }) => (type === undefined ? form === 'text' : type !== JSON_TYPE),
  'a 2xx is declared': ({ hasSuccess }) => hasSuccess,
  '3xx under `default`': isRedirectUnderDefault,
  'own HEAD handler or 3xx under `default`': (one) => one.isOwnHead || isRedirectUnderDefault(one),
};

function isRedirectUnderDefault({ status, key, body }) {
  return body !== undefined && key === 'default' && status >= 300 && status < 400;
}

const lists = (cell, word) => cell === '' || cell.split(', ').includes(word);
const holds = (cell, one) =>
  cell === '' || cell.split(' and ').every((word) => CONDITIONS[word](one));

function* combinations(choices, chosen = {}) {
  const [first, ...rest] = choices;
  if (first === undefined) return yield chosen;
  for (const value of first[1]) yield* combinations(rest, { ...chosen, [first[0]]: value });
}

function* cases() {
  const routes = {
    word: Object.keys(DECLARATIONS),
    status: [200, 204, 205, 302, 304, 404, 500],
    isDefault: [false, true],
    hasSuccess: [false, true],
  };
  const situations = Object.entries({
    type: TYPES,
    payload: Object.keys(FORMS),
    sender: ['handler', 'errorHandler', 'defaultHandler'],
    isOwnHead: [false, true],
    responses: ['enforce', 'log'],
    strict: [false, true],
  });
  for (const route of combinations(Object.entries(routes))) {
    const { word, status, isDefault, hasSuccess } = route;
    if (word === 'only errors' && status < 400) continue;
    const [body, types] = DECLARATIONS[word];
    const key = isDefault ? 'default' : status;
    const response = { [hasSuccess ? 299 : 599]: User, ...(body && { [key]: body }) };
    const errors = word === 'only errors' ? [{ status }] : [];
    const declarations = { responses: readResponses({ response }), errors };
    for (const one of combinations(situations, { ...route, key, body, declarations })) {
      // Fastify's default handler sets an error status and clears the type. Only it sends an Error.
      const isThrown = one.sender === 'defaultHandler';
      if (isThrown ? status < 400 || one.type !== undefined : one.payload === '`Error`') continue;
      one.form = FORMS[one.payload];
      one.declared = types.includes(one.type) ? word : 'other types';
      yield one;
    }
  }
}

function inWords({ action, code, otherwise }) {
  if (action === 'breach') return `Breach \`${code}\``;
  if (action === 'fill') return `Fill, or ${otherwise}`;
  return action === 'expectEmpty' ? 'Expect empty' : action[0].toUpperCase() + action.slice(1);
}

t.test('the tables of the manual are the decision, for every input', async (t) => {
  const outcomes = tableUnder('Outcomes');
  const remedies = tableUnder('What a breach leads to');
  const unused = new Set([...outcomes, ...remedies]);
  const differences = [];

  for (const one of cases()) {
    const row = outcomes.find(
      ([declared, payload, when]) =>
        lists(declared, one.declared) && lists(payload, one.payload) && holds(when, one),
    );
    const outcome = decide(one.declarations, one, one);
    const [expected, actual] = [[row[3]], [inWords(outcome)]];
    unused.delete(row);
    if (outcome.remedy !== undefined) {
      const remedy = remedies.find(([when]) => holds(when, one));
      unused.delete(remedy);
      const isDropped = one.declared === '`empty()`' && remedy[1] !== 'Withhold';
      expected.push(isDropped ? 'drop' : remedy[1].replace(' ', '').toLowerCase());
      actual.push(outcome.remedy.toLowerCase());
    }
    if (String(expected) === String(actual)) continue;
    differences.push({ ...one, body: undefined, declarations: undefined, expected, actual });
  }
  t.strictSame(differences.slice(0, 3), []);
  t.strictSame([...unused], [], 'every row applies to some input');
});
