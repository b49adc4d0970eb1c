// Every sort of parameter, style, form and upload. `sent` is what a client enters for the route,
// by location; its handler must get the same.
import * as Schema from '@stipule/core';
import { binary, form, multipart, upload } from '@stipule/fastify';
import { OpenAPI } from '@stipule/openapi';

const { boolean, integer, list, nested, number, oneOf, record, string } = Schema;

const styled = (schema, metadata) => Schema.plugin(schema, OpenAPI(metadata));
const file = (name, type, text) => ({ file: name, type, text });

const Size = nested({ width: integer(), height: integer() });
const Filter = nested({ name: string(), price: nested({ min: integer(), max: integer() }) });
const Line = nested({ sku: string(), quantity: integer({ min: 1 }) });
const Owner = styled(nested({ name: string() }), { name: 'Owner' });

const size = { width: 3, height: 4 };
const filter = { name: 'tea', price: { min: 1, max: 9 } };
const lines = [
  { sku: '007', quantity: 2 },
  { sku: 'b', quantity: 5 },
];
const colours = ['red', 'sky blue'];
const photo = file('photo.png', 'image/png', 'pixels');

const SCALARS = {
  text: string(),
  count: integer(),
  ratio: number(),
  urgent: boolean(),
  colour: oneOf(['red', 'blue']),
  id: Schema.uuid(),
  email: Schema.email({ trim: true }),
  site: Schema.url(),
  day: Schema.dateISO(),
};
const scalars = {
  text: 'a&b=c ü+%',
  count: 7,
  ratio: 1.5,
  urgent: true,
  colour: 'blue',
  id: '3f2b8c1e-7a4d-4e9b-8c55-0d1e2f3a4b5c',
  email: 'ada@example.com',
  site: 'https://example.com/a?b=1',
  day: '2032-04-05',
};

const LISTS = {
  repeated: list(string()),
  numbers: list(integer()),
  commas: styled(list(string()), { explode: false }),
  spaces: styled(list(integer()), { style: 'spaceDelimited' }),
  pipes: styled(list(string()), { style: 'pipeDelimited' }),
};
const lists = {
  repeated: colours,
  numbers: [1, 2],
  commas: colours,
  spaces: [3, 4],
  pipes: colours,
};

const OBJECTS = { size: Size, commas: styled(Size, { explode: false }) };
const objects = { size, commas: size };

const NESTED = { filter: Filter, lines: list(Line) };

export const ROUTES = {
  pathScalars: {
    url: '/path-scalars/:id/:name',
    schema: { params: nested({ id: integer(), name: string() }) },
    sent: { path: { id: 12, name: 'a b/ü' } },
  },
  pathStyles: {
    url: '/path-styles/:ids/:size/:exploded',
    schema: {
      params: nested({
        ids: list(integer()),
        size: styled(Size, { style: 'simple' }),
        exploded: styled(Size, { explode: true }),
      }),
    },
    sent: { path: { ids: [1, 2], size, exploded: size } },
  },
  queryScalars: { schema: { querystring: nested(SCALARS) }, sent: { query: scalars } },
  queryOptional: {
    schema: {
      querystring: nested({
        page: integer({ min: 1, default: 1 }),
        parent: integer({ nullable: true, optional: true }),
        site: Schema.url({ optional: true }),
        debug: styled(boolean({ optional: true }), { hide: true }),
      }),
    },
    sent: { query: { page: 3, parent: 5, site: 'https://example.com/' } },
  },
  queryLists: { schema: { querystring: nested(LISTS) }, sent: { query: lists } },
  queryObjects: {
    schema: {
      querystring: nested({
        ...OBJECTS,
        spread: styled(Size, { style: 'form' }),
        misplaced: styled(Size, { style: 'simple' }),
        labels: record(string(), string()),
      }),
    },
    sent: { query: { ...objects, spread: size, misplaced: size, labels: { team: 'tea' } } },
  },
  queryNested: { schema: { querystring: nested(NESTED) }, sent: { query: { filter, lines } } },
  queryDeepObject: {
    schema: { querystring: nested({ filter: styled(Filter, { style: 'deepObject' }) }) },
    sent: { query: { filter } },
  },
  headers: {
    schema: {
      headers: nested({
        'x-count': integer(),
        'x-tags': list(string()),
        'x-size': styled(Size, { style: 'simple' }),
      }),
    },
    sent: { header: { 'x-count': 4, 'x-tags': ['a', 'b'], 'x-size': size } },
  },
  cookies: {
    schema: { cookies: nested({ theme: oneOf(['light', 'dark']), visits: integer() }) },
    sent: { cookie: { theme: 'dark', visits: 3 } },
  },
  json: {
    schema: {
      body: nested({
        ...SCALARS,
        lines: list(Line),
        owner: Owner.with({ nullable: true }),
        point: Schema.tuple([number(), number()]),
        note: string({ optional: true, stripEmpty: true }),
      }),
    },
    sent: { body: { ...scalars, lines, owner: null, point: [1, 2], note: 'soon' } },
  },
  formScalars: { schema: { body: form(nested(SCALARS)) }, sent: { body: scalars } },
  formLists: { schema: { body: form(nested(LISTS)) }, sent: { body: lists } },
  formObjects: { schema: { body: form(nested(OBJECTS)) }, sent: { body: objects } },
  formNested: { schema: { body: form(nested(NESTED)) }, sent: { body: { filter, lines } } },
  multipartScalars: { schema: { body: multipart(nested(SCALARS)) }, sent: { body: scalars } },
  multipartLists: { schema: { body: multipart(nested(LISTS)) }, sent: { body: lists } },
  multipartObjects: {
    schema: { body: multipart(nested({ ...OBJECTS, ...NESTED, owner: Owner })) },
    sent: { body: { ...objects, filter, lines, owner: { name: 'Ada' } } },
  },
  uploadOne: {
    schema: { body: multipart(nested({ title: string(), photo: upload({ types: ['image/*'] }) })) },
    sent: { body: { title: 'Tea', photo } },
  },
  uploadMany: {
    schema: {
      body: multipart(nested({ photos: list(upload()), cover: upload({ optional: true }) })),
    },
    sent: { body: { photos: [photo, file('notes.txt', 'text/plain', 'words')], cover: photo } },
  },
  uploadRaw: { schema: { body: binary('image/png') }, sent: { body: photo } },
  text: {
    schema: { body: { content: { 'text/plain': { schema: string() } } } },
    sent: { body: 'Grüße' },
  },
};

/** Whether a value in `sent` stands for a file. */
export function isFile(value) {
  return typeof value?.file === 'string';
}
