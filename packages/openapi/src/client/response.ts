// The responses of an operation: the type of a method's result, and how the runtime reads each body.
import {
  type DocumentObject,
  type DocumentOperation,
  type DocumentReader,
  itemSchemaOf,
} from '../read-document.js';
import { type Model, type Models, STRING, unionOf, UNKNOWN } from './model.js';
import type { ShapeWriter } from './shapes.js';
import { braces, type Constants, quote, table } from './source.js';
import { type TypeWriter, unionType } from './types.js';

/** What all operations of a document share. */
export interface Context {
  readonly reader: DocumentReader;
  readonly models: Models;
  readonly types: TypeWriter;
  readonly shapes: ShapeWriter;
  readonly constants: Constants;
}

/** What the client has for an operation's responses. */
export interface Responses {
  /** The members of the result's type. */
  readonly successes: string[];
  readonly failures: string[];
  readonly errorTypes: string[];
  /** The runtime's table of readers, by status and media type. */
  readonly readers: string;
}

/** The type of a body, and its readers by media type. */
interface Body {
  readonly types: string[];
  readonly readers: [mediaType: string, reader: string][];
}

const PROBLEM = 'application/problem+json';

/** The readers of a body of which the document says nothing. */
const ANY_BODY: Body['readers'] = [
  ['application/json', 'readWhole(fromJson())'],
  ['text/*', 'readWhole(fromText())'],
  ['', 'readWhole((text) => text || undefined)'],
  ['*/*', 'readBlob'],
];

export function isJson(mediaType: string): boolean {
  return /[/+]json$/.test(mediaType);
}

export function isJsonLines(mediaType: string): boolean {
  return /^application\/(x-)?(jsonl|ndjson|jsonlines)$/.test(mediaType);
}

/** The media types of a body or a parameter, in lower case and without their parameters. */
export function contentOf(holder: DocumentObject, { reader }: Context): [string, DocumentObject][] {
  return Object.entries(reader.object(holder.content)).map(([mediaType, media]) => [
    mediaType.replace(/;.*/s, '').trim().toLowerCase(),
    reader.object(media),
  ]);
}

/** The model of one line. Before `itemSchema`, authors described a line, or the list of all lines. */
export function itemOf(media: DocumentObject, { models }: Context): Model {
  const item = itemSchemaOf(media);
  const model = models.read(item ?? media.schema);
  return item === undefined && model.kind === 'array' ? model.rest : model;
}

/** How a text is read: a string as it is, and any other value as JSON. */
function parserOf(
  strings: Model[],
  others: Model[],
  { types, shapes }: Context,
): [type: string, parser: string] {
  const model = unionOf([...strings, ...others]);
  const type = types.write(model, 'response');
  if (strings.length > 0 && others.length > 0) {
    return [type, `fromJsonOrText(${shapes.pattern(model)})`];
  }
  return [type, `${others.length > 0 ? 'fromJson' : 'fromText'}(${shapes.restorer(model)})`];
}

function readEvents(media: DocumentObject, context: Context): [type: string, reader: string] {
  const { models } = context;
  const item = models.read(itemSchemaOf(media));
  const events = models.variants(item).flatMap((event) => {
    if (event.kind !== 'object') return [];
    const field = (name: string): Model =>
      event.fields.find((each) => each.name === name)?.model ?? STRING;
    const names = models
      .variants(field('event'))
      .flatMap((each) => (each.kind === 'literal' ? String(each.value) : []));
    return [{ names, data: field('data') }];
  });
  const describe = (name: string, data: Model): [type: string, parser: string] => {
    const texts = data.kind === 'union' ? data.members : [data === UNKNOWN ? STRING : data];
    const contentIn = (text: Model): Model[] =>
      models.variants(text).flatMap((each) => (each.kind === 'string' && each.content) || []);
    const strings = texts.filter((text) => contentIn(text).length === 0);
    const [type, parser] = parserOf(strings, texts.flatMap(contentIn), context);
    return [
      braces([`event: ${name}`, `data: ${type}`, 'id?: string', 'retry?: number'], ';'),
      parser,
    ];
  };
  const named = events.flatMap(({ names, data }) =>
    names.map((name) => [name, ...describe(quote(name), data)] as const),
  );
  if (named.length === 0) {
    const [type, parser] = describe('string', events[0]?.data ?? STRING);
    return [`AsyncIterable<${type}>`, `readEvents({}, ${parser})`];
  }
  const parsers = table(new Map(named.map(([name, , parser]) => [name, parser])));
  return [`AsyncIterable<${unionType(named.map(([, type]) => type))}>`, `readEvents(${parsers})`];
}

function readMedia(
  mediaType: string,
  media: DocumentObject,
  context: Context,
): [type: string, reader: string] {
  const { models } = context;
  const model = models.read(media.schema);
  const variants = models.variants(model);
  const hasParts = models.mayBe(model, 'object', 'array');
  if (variants.some(({ kind }) => kind === 'binary')) return ['Blob', 'readBlob'];
  if (mediaType === 'text/event-stream') return readEvents(media, context);
  if (isJsonLines(mediaType)) {
    const [type, parser] = parserOf([], [itemOf(media, context)], context);
    return [`AsyncIterable<${type}>`, `readLines(${parser})`];
  }
  let [strings, others]: [Model[], Model[]] = [[STRING], []];
  if (isJson(mediaType) || (mediaType === '*/*' && hasParts)) [strings, others] = [[], [model]];
  else if (model !== UNKNOWN && !hasParts) {
    const isString = (each: Model): boolean =>
      each.kind === 'literal'
        ? /string|bigint/.test(typeof each.value)
        : !/number|integer|boolean|null/.test(each.kind);
    [strings, others] = [variants.filter(isString), variants.filter((each) => !isString(each))];
  } else if (!/^text\/|xml$|yaml$/.test(mediaType)) return ['Blob', 'readBlob'];
  const [type, parser] = parserOf(strings, others, context);
  return [type, `readWhole(${parser})`];
}

function readBody(content: [string, DocumentObject][], isSuccess: boolean, context: Context): Body {
  const body: Body = { types: [], readers: [] };
  for (const [mediaType, media] of content) {
    const isUnknown = context.models.mayBe(context.models.read(media.schema), 'unknown');
    // One error of an unknown type would hide the types of all the others.
    if (isUnknown && !isSuccess) continue;
    if (isUnknown && mediaType === '*/*') {
      body.types.push('unknown');
      body.readers.unshift(...ANY_BODY);
      continue;
    }
    const [type, reader] = readMedia(mediaType, media, context);
    body.types.push(type);
    // A server labels bytes as it sees fit, and JSON with any JSON type.
    const isAnyJson = isJson(mediaType) && mediaType.includes('*');
    if (mediaType === 'application/octet-stream') body.readers.unshift(['*/*', reader]);
    else body.readers.push([isAnyJson ? 'application/json' : mediaType, reader]);
  }
  return body;
}

/** Describes the responses of an operation. */
export function describeResponses(
  { method, operation }: DocumentOperation,
  context: Context,
): Responses {
  const { reader } = context;
  const declared = new Map<string, [string, DocumentObject][]>();
  for (const [key, response] of Object.entries(reader.object(operation.responses))) {
    const status = key.replace(/xx$/, 'XX');
    const hasBody = method !== 'HEAD' && !/^(204|205|304)$/.test(status);
    if (/^([2-5](\d\d|XX)|default)$/.test(status)) {
      declared.set(status, hasBody ? contentOf(reader.object(response), context) : []);
    }
  }
  if (![...declared.keys()].some((status) => status.startsWith('2'))) {
    const content = declared.get('default')?.filter(([mediaType]) => mediaType !== PROBLEM) ?? [];
    declared.set('2XX', content.length > 0 || method === 'HEAD' ? content : [['*/*', {}]]);
  }

  const statuses = [...declared.keys()].filter((status) => status !== 'default').sort();
  const exact = statuses.filter((status) => !status.endsWith('XX')).join(' | ') || 'never';
  const successes: string[] = [];
  const failures: string[] = [];
  const errorTypes: string[] = [];
  const tables = new Map<string, string>();
  for (const status of [...statuses, 'default']) {
    const isSuccess = status.startsWith('2');
    const { types, readers } = readBody(declared.get(status) ?? [], isSuccess, context);
    let statusType = status.endsWith('XX') ? `ApiStatus<${exact}, ${status[0]}>` : status;
    if (status === 'default') statusType = `ApiStatus<${exact}>`;
    if (isSuccess) {
      successes.push(
        `ApiSuccess<${statusType}, ${unionType(types.length > 0 ? types : ['undefined'])}>`,
      );
    } else {
      // A range also covers the answers of a proxy.
      if (types.length === 0 || statusType !== status) types.push('ApiProblem');
      const hasProblem = types.includes('ApiProblem') || readers.some(([type]) => type === PROBLEM);
      const body = hasProblem ? unionType(types) : `ApiOrProblem<${unionType(types)}>`;
      failures.push(`ApiFailure<${statusType}, ${body}>`);
      errorTypes.push(...types);
    }
    tables.set(status, isSuccess && readers.length === 0 ? 'false' : table(new Map(readers)));
  }
  return { successes, failures, errorTypes, readers: writeReaders(tables, context.constants) };
}

/** Leaves out the statuses that are read as the default is, and names the tables that are common. */
function writeReaders(tables: Map<string, string>, constants: Constants): string {
  const entries = [...tables].flatMap(([status, written]): [string, string][] => {
    const fallsBack = !status.startsWith('2') && !tables.has(`${status[0]}XX`);
    const implied = status === 'default' ? '{}' : fallsBack && tables.get('default');
    return written === implied ? [] : [[status, constants.nameIfCommon(written, 'ApiReader')]];
  });
  return table(entries);
}
