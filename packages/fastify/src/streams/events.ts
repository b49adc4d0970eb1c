import * as Schema from '@stipule/core';
import { invalidOption } from '../errors/mistakes.js';
import { isPlainObject } from '../plain-object.js';
import { createStreamSchema, type ItemOptions } from '../schemas/stream.js';
import { createItemSerializer, type ItemSerializer } from './item-json.js';

/** What `events()` takes after the schemas. */
export interface EventsOptions {
  /** Milliseconds between the comments that keep the connection open; 0 for none. Default 15000. */
  readonly heartbeat?: number;
  /** Whether data that is a string is sent without JSON's quotes, as htmx needs. Default false. */
  readonly rawStrings?: boolean;
}

/** The optional fields of a server-sent event. */
export interface EventFields {
  /** The client sends the last one back as `Last-Event-ID` when it reconnects. */
  readonly id?: string | number | undefined;
  /** Milliseconds for the client to wait before it reconnects. */
  readonly retry?: number | undefined;
}

/** An item of `events({ name: schema })`. */
export interface NamedEvent<Name extends string, Data> extends EventFields {
  readonly event: Name;
  readonly data: Data;
}

/** An item of `events(schema)`. */
export interface UnnamedEvent<Data> extends EventFields {
  readonly event?: 'message' | undefined;
  readonly data: Data;
}

/** The schema that `events()` gives. */
export type EventsSchema<Event> = Schema.Validator<never, never, AsyncIterable<Event>>;

/** The type of the items of an `events()` schema, for a generator that is declared elsewhere. */
export type InferEvent<Events> = Events extends EventsSchema<infer Event> ? Event : never;

/** Conditional, so that a compile error prints the events, and not this alias with its schemas. */
type EventsOf<Events extends Schema.Shape> = {
  [Name in keyof Events & string]: NamedEvent<Name, Schema.InferWritten<Events[Name]>>;
} extends infer ByName
  ? ByName[keyof ByName]
  : never;

type Item = Partial<Record<'event' | 'data' | 'id' | 'retry', unknown>>;

const EVENT_STREAM_TYPE = 'text/event-stream';
const DEFAULT_EVENT = 'message';
const DEFAULT_HEARTBEAT = 15_000;
/** A timer with a longer delay fires at once. */
const LONGEST_HEARTBEAT = 2 ** 31 - 1;
/** A line break would start another field, and clients ignore an id that holds NUL. */
const UNSAFE_IN_FIELD = /[\r\n\0]/;

/**
 * A response of server-sent events. The handler gives an async iterable, and the data of each
 * event is checked and filtered by the schema under its name.
 *
 * @example
 * const Progress = events({ packed: Parcel, sent: Tracking });
 * app.get('/progress', { schema: { response: { 200: Progress } } }, async function* () {
 *   yield event('packed', parcel, { id: '1' });
 * });
 */
export function events<Data extends Schema.AnySchema>(
  data: Data,
  options?: EventsOptions,
): EventsSchema<UnnamedEvent<Schema.InferWritten<Data>>>;
export function events<Events extends Schema.Shape>(
  schemas: Events,
  options?: EventsOptions,
): EventsSchema<EventsOf<Events>>;
export function events(declared: unknown, options: EventsOptions = {}): EventsSchema<unknown> {
  const schemas = readSchemas(declared);
  const { heartbeat: interval, rawStrings } = readOptions(options);
  const dataSchemas = [...new Set(schemas.values())];
  const [first, second] = dataSchemas;
  const serializers = new Map<unknown, ItemSerializer>();
  for (const [name, schema] of schemas) {
    const serialize = createItemSerializer(schema);
    serializers.set(name, rawStrings ? withRawStrings(serialize) : serialize);
  }

  return createStreamSchema({
    format: 'events',
    events: schemas,
    rawStrings,
    contentType: EVENT_STREAM_TYPE,
    allowsType: (mediaType) => mediaType === EVENT_STREAM_TYPE,
    dataSchemas,
    anyData: first !== undefined && second === undefined ? first : Schema.union(dataSchemas),
    encode: (item, itemOptions) => encodeEvent(item ?? {}, serializers, itemOptions),
    // The second header tells nginx to pass each event on at once.
    headers: { 'cache-control': 'no-cache', 'x-accel-buffering': 'no' },
    heartbeat: interval === 0 ? undefined : { text: ': heartbeat\n\n', interval },
    mayEndEarly: true,
  });
}

/**
 * Builds an item for `events()`. Its name keeps its literal type, which TypeScript may widen to
 * `string` in a plain object.
 *
 * @example
 * yield event('packed', parcel, { id: '1' });
 */
export function event<const Name extends string, const Data>(
  name: Name,
  data: Data,
  fields?: EventFields,
): NamedEvent<Name, Data> {
  return { ...fields, event: name, data };
}

function readSchemas(declared: unknown): Map<string, Schema.Validator> {
  if (Schema.reflection.isSchema(declared)) return new Map([[DEFAULT_EVENT, declared]]);
  const schemas = new Map<string, Schema.Validator>();
  for (const [name, schema] of Object.entries(isPlainObject(declared) ? declared : {})) {
    if (name === '' || UNSAFE_IN_FIELD.test(name)) {
      throw invalidOption(`events(): the name ${JSON.stringify(name)} must be one line of text.`);
    }
    if (!Schema.reflection.isSchema(schema)) {
      throw invalidOption(`events(): "${name}" must be the schema of that event's data.`);
    }
    schemas.set(name, schema);
  }
  if (schemas.size > 0) return schemas;
  throw invalidOption('events() takes a schema, or an object with a schema for each event name.');
}

function readOptions(options: unknown): Required<EventsOptions> {
  if (isPlainObject(options)) {
    const { heartbeat = DEFAULT_HEARTBEAT, rawStrings = false, ...unknown } = options;
    const isKnown = Object.keys(unknown).length === 0 && typeof rawStrings === 'boolean';
    if (isKnown && isMilliseconds(heartbeat) && heartbeat <= LONGEST_HEARTBEAT) {
      return { heartbeat, rawStrings };
    }
  }
  throw invalidOption(
    'The options of events() are heartbeat (milliseconds, or 0 for none) and rawStrings (a boolean).',
  );
}

/** Each line of a raw string gets a `data` field of its own, so that none can pass for a field. */
function withRawStrings(serialize: ItemSerializer): ItemSerializer {
  return (data, options) => {
    const json = serialize(data, options);
    if (!json?.startsWith('"')) return json;
    return String(JSON.parse(json)).replace(/\r\n?|\n/g, '\ndata: ');
  };
}

function encodeEvent(
  { event: name = DEFAULT_EVENT, data, id, retry }: Item,
  serializers: ReadonlyMap<unknown, ItemSerializer>,
  options: ItemOptions,
): string {
  const serialize = serializers.get(name);
  if (typeof name !== 'string' || serialize === undefined) {
    report(options, 'event', `must be one of: ${[...serializers.keys()].join(', ')}`);
    return '';
  }
  let text = name === DEFAULT_EVENT ? '' : `event: ${name}\n`;
  if (isId(id)) text += `id: ${id}\n`;
  else if (id !== undefined) report(options, 'id', 'must be a string with no line break or NUL');
  if (isMilliseconds(retry)) text += `retry: ${retry}\n`;
  else if (retry !== undefined) report(options, 'retry', 'must be a whole number of milliseconds');
  const json = serialize(data, options);
  return json === undefined ? '' : `${text}data: ${json}\n\n`;
}

function isId(id: unknown): id is string | number {
  return typeof id === 'string' ? !UNSAFE_IN_FIELD.test(id) : Number.isFinite(id);
}

function isMilliseconds(value: unknown): value is number {
  return typeof value === 'number' && Number.isSafeInteger(value) && value >= 0;
}

function report({ onIssues }: ItemOptions, field: string, expected: string): void {
  onIssues([{ path: [field], code: field, message: `${field} ${expected}`, params: {} }]);
}
