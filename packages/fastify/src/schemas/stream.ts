/* The two formats of a stream of items: server-sent events and JSON Lines. */
import {
  defineKind,
  type InferInput,
  type InferSchema,
  type InferWritten,
  type Issue,
  list,
  reflection,
  serializer,
  type Serializer,
  union,
  type Validator,
  type WriteOptions,
} from '@stipule/core';
import { checkOptions, FLAG, isPlainObject, optionSpec } from '@stipule/core/internal';
import { fromStandardSchema, type StreamItems } from '@stipule/openapi';
import { toWriter } from '@stipule/openapi/internal';
import { invalidOption, OPTION_ERRORS } from '../errors.js';
import { essenceOf, isMediaRange, JSON_TYPE } from '../media-type.js';
import { type Adopted, isRouteSchema, type RouteSchema } from './bodies.js';

/** The options of one stream's serializer calls. Issues go to `onIssues`, and are never thrown. */
interface ItemOptions extends WriteOptions {
  readonly onIssues: (issues: Issue[]) => void;
}

/** What `events()` or `jsonLines()` declares: everything in which the two differ. */
export interface StreamDeclaration {
  /** True for a feed: its headers leave before any item, and clients expect an end at any point. */
  readonly isLive: boolean;
  /** The items as the document describes them. */
  readonly items: StreamItems;
  /** The schema of a whole request body. Events cannot be one. */
  readonly asBody?: Validator;
  readonly contentType: string;
  /** Whether a content map may list the stream under this media type. */
  readonly allowsType: (mediaType: string) => boolean;
  /** The schemas that items are serialized with. */
  readonly dataSchemas: readonly Validator[];
  /** A schema for the data of any one item. */
  readonly anyData: Validator;
  /** An item as it goes on the wire, filtered. Empty if nothing of a wrong item can be sent. */
  readonly encode: (item: unknown, options: ItemOptions) => string;
  /** Headers to send, unless the handler has set them. */
  readonly headers?: Readonly<Record<string, string>>;
  /** Text that clients ignore, sent at this interval to keep the connection open. */
  readonly heartbeat?: { readonly text: string; readonly interval: number };
}

export type StreamOptions = { readonly getStream?: () => StreamDeclaration };

const streamKind = defineKind<never, never, StreamOptions>({
  module: 'http',
  name: 'stream',
  description: 'a stream of items',
  options: ['getStream'],
  parse(value, context): never {
    context.report('stands only for a whole response', 'type');
    // Cast: after a report, the result is not used.
    return value as never;
  },
});

/** The schema that stands for a stream. Cast: no value ever meets it, so the caller types it. */
function createStreamSchema(stream: StreamDeclaration): never {
  return streamKind({ getStream: () => stream }) as never;
}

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

/** The schema that `events()` returns. */
export type EventsSchema<Event> = Validator<never, never, AsyncIterable<Event>>;

/** The type of the items of an `events()` schema, for a generator that is declared elsewhere. */
export type InferEvent<Events> = Events extends EventsSchema<infer Event> ? Event : never;

type EventSchemas = Readonly<Record<string, RouteSchema>>;

/** Conditional, so that a compile error prints the events, and not this alias with its schemas. */
type EventsOf<Events extends EventSchemas> = {
  [Name in keyof Events & string]: NamedEvent<Name, InferWritten<Adopted<Events[Name]>>>;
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

const EVENTS_OPTIONS = {
  heartbeat: optionSpec(
    'milliseconds, or 0 for none',
    (setting) => isMilliseconds(setting) && setting <= LONGEST_HEARTBEAT,
  ),
  rawStrings: FLAG,
};
const LINES_OPTIONS = {
  type: optionSpec(
    "a media type of one JSON value a line, such as 'application/x-ndjson'",
    (setting) => isMediaRange(setting) && allowsType(essenceOf(setting)),
  ),
};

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
export function events<Data extends RouteSchema>(
  data: Data,
  options?: EventsOptions,
): EventsSchema<UnnamedEvent<InferWritten<Adopted<Data>>>>;
export function events<Events extends EventSchemas>(
  schemas: Events,
  options?: EventsOptions,
): EventsSchema<EventsOf<Events>>;
export function events(declared: unknown, options: EventsOptions = {}): EventsSchema<unknown> {
  const schemas = readSchemas(declared);
  checkOptions('events()', options, EVENTS_OPTIONS, OPTION_ERRORS);
  const { heartbeat: interval = DEFAULT_HEARTBEAT, rawStrings = false }: EventsOptions = options;
  const dataSchemas = [...new Set(schemas.values())];
  const serializers = new Map<unknown, ItemSerializer>();
  for (const [name, schema] of schemas) {
    const serialize = createItemSerializer(schema);
    serializers.set(name, rawStrings ? withRawStrings(serialize) : serialize);
  }

  return createStreamSchema({
    isLive: true,
    items: { events: Object.fromEntries(schemas), rawStrings },
    contentType: EVENT_STREAM_TYPE,
    allowsType: (mediaType) => mediaType === EVENT_STREAM_TYPE,
    dataSchemas,
    anyData: dataSchemas.length === 1 ? dataSchemas[0]! : union(dataSchemas),
    encode: (item, itemOptions) => encodeEvent(item ?? {}, serializers, itemOptions),
    // The second header tells nginx to pass each event on at once.
    headers: { 'cache-control': 'no-cache', 'x-accel-buffering': 'no' },
    heartbeat: interval === 0 ? undefined : { text: ': heartbeat\n\n', interval },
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

function readSchemas(declared: unknown): Map<string, Validator> {
  if (isRouteSchema(declared)) return new Map([[DEFAULT_EVENT, toWriter(declared)]]);
  const schemas = new Map<string, Validator>();
  for (const [name, schema] of Object.entries(isPlainObject(declared) ? declared : {})) {
    if (name === '' || UNSAFE_IN_FIELD.test(name)) {
      throw invalidOption(`events(): the name ${JSON.stringify(name)} must be one line of text.`);
    }
    if (!isRouteSchema(schema)) {
      throw invalidOption(`events(): "${name}" must be the schema of that event's data.`);
    }
    schemas.set(name, toWriter(schema));
  }
  if (schemas.size > 0) return schemas;
  throw invalidOption('events() takes a schema, or an object with a schema for each event name.');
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

/** What `jsonLines()` takes after the schema. */
export interface JsonLinesOptions {
  /** The media type, such as `application/x-ndjson`. Default `application/jsonl`. */
  readonly type?: string;
}

/** The schema that `jsonLines()` returns. As a request body, it is a list of `Output`. */
export type JsonLinesSchema<Item, Output = unknown, Input = unknown> = Validator<
  Output[],
  Input[],
  AsyncIterable<Item> | Iterable<Item>
>;

/**
 * A response of one JSON value a line. The handler gives an async iterable, an array or an
 * object-mode `Readable`, and each item is checked and filtered.
 *
 * @example
 * app.get('/export', { schema: { response: { 200: jsonLines(Order) } } }, async function* () {
 *   for await (const row of cursor) yield row;
 * });
 */
export function jsonLines<Item extends RouteSchema>(
  schema: Item,
  options: JsonLinesOptions = {},
): JsonLinesSchema<
  InferWritten<Adopted<Item>>,
  InferSchema<Adopted<Item>>,
  InferInput<Adopted<Item>>
> {
  if (!isRouteSchema(schema)) throw invalidOption('jsonLines() takes the schema of one line.');
  checkOptions('jsonLines()', options, LINES_OPTIONS, OPTION_ERRORS);
  const { type = 'application/jsonl' }: JsonLinesOptions = options;
  const item = fromStandardSchema(schema);
  const serialize = createItemSerializer(item);
  return createStreamSchema({
    isLive: false,
    items: { item },
    asBody: list(item),
    contentType: type,
    allowsType,
    dataSchemas: [item],
    anyData: item,
    encode(value, itemOptions) {
      const json = serialize(value, itemOptions);
      return json === undefined ? '' : `${json}\n`;
    },
  });
}

/** A client would read these types as one value, as events, or as records (RFC 7464). */
function allowsType(mediaType: string): boolean {
  if (mediaType === JSON_TYPE || mediaType === EVENT_STREAM_TYPE) return false;
  return !mediaType.includes('*') && !mediaType.endsWith('json-seq');
}

/** Returns an item's data as JSON on one line, or undefined if it is of the wrong type. */
type ItemSerializer = (data: unknown, options: ItemOptions) => string | undefined;

function createItemSerializer(schema: Validator): ItemSerializer {
  const serialize: Serializer<unknown> = serializer(schema);
  return (data, options) => {
    const json = serialize.text(data, options);
    if (json !== '') return json;
    // JSON has no word for an absent value. As in a list, it is written as null.
    return data === undefined && reflection.mayOmit(schema) ? 'null' : undefined;
  };
}
