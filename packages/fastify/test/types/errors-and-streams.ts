import { Readable } from 'node:stream';
import * as Schema from '@stipule/core';
import {
  binary,
  defineError,
  empty,
  event,
  events,
  jsonLines,
  problem,
  Problem,
  response,
  streamSignal,
  toProblem,
  type InferEvent,
  type StipuleTypeProvider,
} from '@stipule/fastify';
import Fastify, { type FastifySchema } from 'fastify';

const { date, integer, list, nested, string } = Schema;
const app = Fastify().withTypeProvider<StipuleTypeProvider>();

const OutOfStock = defineError('OutOfStock', {
  status: 409,
  title: 'Too little is in stock',
  fields: { productId: integer(), until: date({ optional: true }) },
});
const Closed = defineError('Closed', { status: 409, title: 'Closed' });

export const schema: FastifySchema = { errors: [OutOfStock, Closed] };

export const thrown: Error[] = [
  new OutOfStock({ productId: 7 }),
  new OutOfStock({ productId: 7, until: new Date() }, { detail: 'Soon', headers: { a: 1 } }),
  new Closed(),
  new Closed({ detail: 'Sunday' }),
  problem(404, 'No such order', { cause: 1 }),
  // @ts-expect-error: the fields are required
  new OutOfStock(),
  // @ts-expect-error: a field of the wrong type
  new OutOfStock({ productId: '7' }),
  // @ts-expect-error: an unknown field
  new OutOfStock({ productId: 7, product: 7 }),
  // @ts-expect-error: it has no fields
  new Closed({ productId: 7 }),
];

export function idOf(error: unknown): [code: 'OutOfStock', id: number] | undefined {
  if (!(error instanceof OutOfStock)) return undefined;
  // @ts-expect-error: not a field
  void error.fields.product;
  return [error.code, error.fields.productId];
}

// `Problem` has a name, and is still an ordinary object schema and an ordinary object type.
const Traced = Schema.extend(Problem, { traceId: string() });
export const traced: Schema.InferSchema<typeof Traced> = { ...toProblem(0), traceId: 'a' };
export const title: string = Schema.pick(Problem, ['title']).validate(0).title;
export const members: Record<string, unknown> = toProblem(0);

const Parcel = nested({ weight: integer(), items: list(string(), { default: [] }) });
const Progress = events({ packed: Parcel, sent: nested({ at: date() }) });
const progress = { schema: { response: { 200: Progress, 404: Problem }, errors: [Closed] } };

app.get('/plain', progress, async function* () {
  yield { event: 'packed', data: { weight: 1 }, id: '1' } as const;
  yield event('sent', { at: new Date() }, { retry: 5 });
});
app.get(
  '/inline',
  { schema: { response: { 200: events({ packed: Parcel }) } } },
  async function* () {
    yield event('packed', { weight: 1 });
  },
);
app.get('/built', progress, async function* (_request, reply) {
  streamSignal(reply).throwIfAborted();
  yield event('packed', { weight: 1, items: ['a'] }, { id: '1' });
});
// @ts-expect-error: the data of another event
app.get('/mixed', progress, async function* () {
  yield event('sent', { weight: 1 });
});
// @ts-expect-error: an unknown event
app.get('/unknown', progress, async function* () {
  yield event('lost', { weight: 1 });
});

async function* follow(): AsyncGenerator<InferEvent<typeof Progress>> {
  yield { event: 'packed', data: { weight: 1 } };
}
app.get('/returned', progress, async () => follow());
app.get('/sent', progress, (_request, reply) => void reply.code(200).send(follow()));

const unnamed = { schema: { response: { 200: response(events(Parcel)) } } };
app.get('/unnamed', unnamed, async function* () {
  yield { data: { weight: 1 } };
});
// @ts-expect-error: the data is not wrapped
app.get('/bare', unnamed, async function* () {
  yield { weight: 1 };
});

const lines = { schema: { response: { 200: jsonLines(Parcel) } } };
app.get('/lines', lines, async function* () {
  yield { weight: 1 };
});
app.get('/array', lines, async () => [{ weight: 1 }]);
app.get('/readable', lines, async () => Readable.from([]));
// @ts-expect-error: an item of the wrong type
app.get('/wrong', lines, async () => [{ weight: '1' }]);

const csv = { schema: { response: { 200: binary('text/csv') } } };
app.get('/csv', csv, async function* () {
  yield 'name\n';
  yield Buffer.from('Ada\n');
});
// @ts-expect-error: a chunk is text or bytes
app.get('/rows', csv, async function* () {
  yield { weight: 1 };
});

const created = { schema: { response: { 201: Parcel, 404: Problem } } };
app.post('/returned', created, async () => ({ weight: 1 }));
app.post('/sent', created, (_request, reply) => void reply.send({ weight: 1 }));
// @ts-expect-error: the body of the default status is typed
app.post('/wrong', created, async () => ({ weight: '1' }));
// @ts-expect-error: 200 is not declared
app.post('/ok', created, (_request, reply) => void reply.code(200).send({ weight: 1 }));
app.delete('/deleted', { schema: { response: { 204: empty() } } }, async () => {});
