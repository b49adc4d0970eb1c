/* Which media types a route takes, which parser reads each, and which schema checks the result. */
import { reflection, type RunOptions, type Validator } from '@stipule/core';
import type { FastifyRequest, preParsingHookHandler } from 'fastify';
import { type Content, findContent } from '../contract/contract.js';
import { invalidRoute, malformed, quoteName, unsupported } from '../errors.js';
import type { Parser, ParserTable } from '../fastify-internals.js';
import { decodeFields } from '../fields/decode.js';
import { createJsonReader, createLinesReader } from '../fields/json.js';
import { type Pair, queryPairs, toValues } from '../fields/pairs.js';
import { FieldPlan, type Location } from '../fields/plan.js';
import type { Input, Step } from '../fields/step.js';
import { resumeAfter } from '../lifecycle.js';
import { essenceOf, FORM_TYPE, isJsonType, MULTIPART_TYPE, parameterOf } from '../media-type.js';
import { IncomingMessage } from '../node-http.js';
import { streamLimitOf } from '../schemas/bodies.js';
import type { RouteSetup } from '../settings.js';
import { createMultipartReader, type ReadMultipart } from './multipart.js';
import {
  alreadyReadError,
  appParserFor,
  bodyLimitOf,
  bufferParser,
  isCatchAll,
  isUsedUp,
  overrideParsers,
  passingOn,
  type ReadBuffer,
  runParser,
  streamParser,
  takesStream,
} from './parsers.js';
import { gather, limitStream, superviseStream } from './streams.js';
import { decodeText, parseForm } from './text.js';

/** Kept on the request, since a headers schema or a hook may change its `content-type` later. */
const BODY_TYPE = Symbol('stipule.bodyType');
/** The fields of a form as they were sent. */
const PAIRS = Symbol('stipule.pairs');
/** Set if the bytes are in a `Content-Encoding` that no hook has undone and the route does not expect. */
const IS_ENCODED = Symbol('stipule.isEncoded');

type BodyRequest = FastifyRequest & {
  [BODY_TYPE]?: BodyType;
  [PAIRS]?: Pair[];
  [IS_ENCODED]?: boolean;
};

/** The parser for a body that the `preParsing` hook has read. */
const ALREADY_READ = streamParser((request, _stream, done) => done(null, request.body));
const LEAVE_UNREAD = streamParser((_request, _stream, done) => done(null));

/** Where the fields of a body of this type come from; undefined if it is not a form. */
export function locationOf(mediaType: string | undefined): Location | undefined {
  if (mediaType === FORM_TYPE) return 'form';
  return mediaType === MULTIPART_TYPE ? 'multipart' : undefined;
}

/** Core's text mode for a body of this type. JSON has types of its own; text does not. */
export function textModeOf(mediaType: string): RunOptions['text'] {
  const isText = locationOf(mediaType) !== undefined || mediaType.startsWith('text/');
  return isText && !isJsonType(mediaType) ? 'fields' : undefined;
}

/** The step for the body, and the route's last `preParsing` hook, which prepares it. */
export class RouteBody implements Step {
  readonly part = 'body';
  /** Only declared types are kept, so that a client cannot make it grow. */
  readonly #types = new Map<string, BodyType>();
  /** Comparing a header with the last one is quicker than looking it up. */
  #last: { readonly header: string; readonly type: BodyType } | undefined;

  constructor(private readonly route: RouteSetup) {}

  readonly beforeParsing: preParsingHookHandler = (request: BodyRequest, reply, payload, done) => {
    const context = this.route.internals.contextOf(request);
    overrideParsers(context, this.#parserFor);
    const { headers } = request;
    const header = headers['content-type'] ?? '';
    const { content, readMultipart, streamLimit } = (request[BODY_TYPE] = this.#typeOf(header));
    if (readMultipart !== undefined) {
      const reading = readMultipart(reply, payload).then((pairs) => {
        request[PAIRS] = pairs;
        request.body = pairs && toValues(pairs);
      });
      return resumeAfter(reading, reply, done);
    }
    if (content === undefined) {
      const hasBody = 'transfer-encoding' in headers || Number(headers['content-length']) > 0;
      return done(hasBody ? unsupportedType(header, this.route) : undefined);
    }
    const parser = isUsedUp(payload) && context.contentTypeParser.getParser(header);
    if (parser && !takesStream(parser)) return done(alreadyReadError());
    if (content.kind !== 'binary') return done();
    request[IS_ENCODED] = payload === request.raw && hasUnexpectedEncoding(request, this.route);
    if (streamLimit === undefined) return done();
    done(superviseStream(reply, payload, this.route, streamLimit));
  };

  read(request: BodyRequest): Input | undefined {
    const { schema, text, fields, createBlank } = request[BODY_TYPE] ?? this.#typeOf('');
    const isBlank = request.body === undefined || (request.body === null && fields !== undefined);
    const value = isBlank ? createBlank?.() : request.body;
    if (!fields?.needsDecoding(value)) return schema && { schema, value, text, json: undefined };
    return decodeFields(value, () => request[PAIRS] ?? [], fields, this.route);
  }

  assign(request: FastifyRequest, output: unknown): void {
    request.body = output;
  }

  #typeOf(header: string): BodyType {
    if (this.#last?.header === header) return this.#last.type;
    const mediaType = essenceOf(header);
    const type = this.#types.get(mediaType) ?? new BodyType(mediaType, this.route);
    if (mediaType === '' || type.content?.mediaType === mediaType) this.#types.set(mediaType, type);
    this.#last = { header, type };
    return type;
  }

  readonly #parserFor = (header: string, table: ParserTable): Parser | undefined =>
    this.#typeOf(header).parserFor(header, table);
}

/** How a route reads and checks the bodies of one media type. */
class BodyType {
  /** Undefined if the route does not accept the type. */
  readonly content: Content | undefined;
  /** Undefined if the body is Fastify's to validate. */
  readonly schema: Validator | undefined;
  readonly text: RunOptions['text'];
  /** Makes the value of a body without bytes. A schema may hand that very object to the handler. */
  readonly createBlank: (() => unknown) | undefined;
  /** Set for a form, with or without files. */
  readonly fields: FieldPlan | undefined;
  readonly readMultipart: ReadMultipart | undefined;
  /** The most bytes, if the handler reads the body as a stream. */
  readonly streamLimit: number | undefined;
  readonly #isRequired: boolean;

  constructor(
    private readonly mediaType: string,
    private readonly route: RouteSetup,
  ) {
    const { bodies } = route.contract;
    // Fastify finds its own schemas by the exact type, and validates nothing on a miss.
    const usable = bodies.filter((one) => one.kind !== 'foreign' || one.mediaType === mediaType);
    const content = (this.content = mediaType ? findContent(usable, mediaType, true) : undefined);
    // A request without a body passes if any of the route's bodies is optional.
    const schemas = (content ? [content] : bodies).flatMap((one) => schemaOf(one) ?? []);
    const optional = schemas.find(reflection.acceptsAbsent);
    this.schema = optional ?? schemas[0];
    this.#isRequired = optional === undefined;

    if (content?.kind === 'stream') this.createBlank = () => [];
    const maxSize = content?.kind === 'binary' ? streamLimitOf(content.schema) : undefined;
    this.streamLimit = maxSize && Math.min(maxSize, route.options.bodyLimit ?? Infinity);
    if (content?.kind !== 'stipule') return;
    const location = locationOf(mediaType);
    this.text = textModeOf(mediaType);
    // A form without bytes has every checkbox unticked.
    if (this.text && this.#isRequired) this.createBlank = () => (location ? {} : '');
    const fields = (this.fields = location && new FieldPlan(content.schema, location));
    if (fields?.location === 'multipart') this.readMultipart = createMultipartReader(fields, route);
  }

  parserFor(header: string, table: ParserTable): Parser | undefined {
    const { content, fields, streamLimit } = this;
    const { server, options, settings } = this.route;
    if (this.readMultipart !== undefined) return ALREADY_READ;
    if (content?.kind === 'foreign') return table.getParser(header);
    const added = parserBesideMultipart(header, table, this.route);
    if (streamLimit !== undefined) {
      return passingOn(added ?? LEAVE_UNREAD, true, (body, request, isAsSent) => {
        if (isAsSent && hasNoBody(request)) return undefined;
        if (isAsSent) checkNotEncoded(request);
        return limitStream(body, request, streamLimit, this.#isRequired);
      });
    }
    const read = this.#createReader(header);
    if (added === undefined) return bufferParser(server, read);

    const isJson = isJsonType(this.mediaType);
    const needsBytes = content === undefined || content.kind === 'binary';
    const hasStructure = isJson || fields !== undefined || content?.kind === 'stream';
    if (needsBytes || (hasStructure && isCatchAll(added, table))) {
      const limit = options.bodyLimit ?? added.bodyLimit ?? bodyLimitOf(server);
      return passingOn(added, needsBytes, async (body, request: BodyRequest, isAsSent) => {
        const bytes = Buffer.isBuffer(body) ? body : await gather(body, request, limit);
        if (!isAsSent) request[IS_ENCODED] = false;
        return bytes.length === 0 ? undefined : read(bytes, request);
      });
    }
    const fn = (request: BodyRequest, body: unknown): Promise<unknown> => {
      // A form parser's result does not show which delimiters were escaped.
      const keepsPairs = fields !== undefined && !takesStream(added);
      if (keepsPairs) request[PAIRS] = queryPairs(String(body), settings.limits.fields);
      return runParser(added, request, body).catch((error: Error) => {
        // The message of `JSON.parse` quotes the body, and some parsers pass it on.
        const quotesBody = isJson && error instanceof SyntaxError;
        throw quotesBody ? malformed('The body is not valid JSON.') : error;
      });
    };
    return { ...added, fn };
  }

  /** How Stipule itself reads the bytes of a body. */
  #createReader(header: string): ReadBuffer {
    const { content, fields, route } = this;
    const charset = parameterOf(header, 'charset');
    if (content === undefined || content.kind === 'foreign') {
      return () => {
        throw unsupportedType(header, route);
      };
    }
    if (content.kind === 'binary') return (bytes, request) => (checkNotEncoded(request), bytes);
    if (fields !== undefined) {
      const most = route.settings.limits.fields;
      return (bytes, request: BodyRequest) =>
        toValues((request[PAIRS] = parseForm(bytes, charset, fields, most)));
    }
    const isUtf8 = charset === undefined || charset.toLowerCase() === 'utf-8';
    function decode(bytes: Buffer): string {
      const text = isUtf8 ? bytes.toString() : undefined;
      // Only a replacement character or a byte-order mark calls for a closer look at the bytes.
      const isPlain = text !== undefined && !text.includes('\uFFFD') && !text.startsWith('\uFEFF');
      return isPlain ? text : decodeText(bytes, charset, 'The body');
    }
    if (content.kind !== 'stream' && !isJsonType(this.mediaType)) return decode;
    const createReader = content.kind === 'stream' ? createLinesReader : createJsonReader;
    const readText = createReader(route.server, content.schema);
    return (bytes, request) => readText(decode(bytes), request);
  }
}

function unsupportedType(header: string, { contract }: RouteSetup): Error {
  const accepted = contract.bodies.map(({ mediaType }) => mediaType).join(' or ') || 'no body';
  const cause = header === '' ? 'has no Content-Type' : 'has an unsupported media type';
  return unsupported(`The body ${cause}. Send ${accepted}.`);
}

/** The schema of the parsed body; undefined if it is Fastify's to validate. */
function schemaOf(content: Content): Validator | undefined {
  if (content.kind === 'foreign') return undefined;
  return content.kind === 'stream' ? content.stream.asBody : content.schema;
}

/** The app's parser for a type. Its multipart parser, which leaves no result, never applies. */
function parserBesideMultipart(
  contentType: string,
  table: ParserTable,
  { server }: RouteSetup,
): Parser | undefined {
  if (essenceOf(contentType).startsWith('multipart/')) return undefined;
  return appParserFor(contentType, table, server);
}

function hasUnexpectedEncoding({ headers }: FastifyRequest, { contract }: RouteSetup): boolean {
  const encoding = headers['content-encoding']?.trim().toLowerCase();
  if (!encoding || encoding === 'identity') return false;
  const schema = contract.parts.headers?.schema;
  // Cast: a schema that is not Stipule's is taken for a JSON Schema.
  const names = reflection.isSchema(schema)
    ? reflection.getFields(schema).map(([name]) => name)
    : Object.keys((schema as { properties?: object } | undefined)?.properties ?? {});
  return !names.some((name) => name.toLowerCase() === 'content-encoding');
}

function checkNotEncoded(request: BodyRequest): void {
  if (!request[IS_ENCODED]) return;
  const encoding = quoteName(request.headers['content-encoding'] ?? '');
  throw unsupported(
    `The Content-Encoding ${encoding} is not supported. Send the body as it is, without that header.`,
  );
}

/** Whether the request's headers say that it has no body. Each version of HTTP has its own way. */
function hasNoBody({ raw, headers }: FastifyRequest): boolean {
  const length = headers['content-length'];
  if (length !== undefined) return Number(length) === 0;
  if (raw instanceof IncomingMessage) return !('transfer-encoding' in headers);
  // Cast: only a request of HTTP/2 has a stream.
  const { stream } = raw as { stream?: { endAfterHeaders: boolean } };
  return stream?.endAfterHeaders === true;
}

/** Throws if a parser of the app's would hold in memory a body that the route wants as a stream. */
export function checkNotBuffered(route: RouteSetup): void {
  const { bodies } = route.contract;
  const table = route.internals.parsersOf(route.server);
  const types = [...bodies.map(({ mediaType }) => mediaType), ...table.customParsers.keys()];
  for (const type of types) {
    const content = findContent(bodies, essenceOf(type), true);
    if (content?.kind !== 'binary' || streamLimitOf(content.schema) === undefined) continue;
    // Fastify has no parser for a range, but a catch-all or a pattern may take any type in it.
    const sample = type.replace('*/', 'application/').replace('/*', '/x-any');
    const parser = parserBesideMultipart(sample, table, route);
    if (parser === undefined || takesStream(parser)) continue;
    throw invalidRoute(
      `Its body is a stream, but the app's parser for ${type || content.mediaType} buffers it. ` +
        'Remove parseAs from that parser, or add the parser in a context without this route.',
    );
  }
}

/**
 * The `preParsing` hook of a route whose body is not Stipule's to read. The app's parsers apply as
 * on any route, but a body that was cut off is rejected.
 */
export function createUndeclaredBodyHook(route: RouteSetup): preParsingHookHandler {
  const { server, internals, contract } = route;

  function choose(contentType: string, table: ParserTable): Parser | undefined {
    const parser = table.getParser(contentType);
    const takesNoBody = contract.bodies.length === 0 && isJsonType(essenceOf(contentType));
    if (!takesNoBody || (parser && appParserFor(contentType, table, server))) return parser;
    // Many clients label every request as JSON, even a `DELETE` that has no body.
    const readJson = createJsonReader(server);
    return bufferParser(server, (bytes, request) => {
      if (parser === undefined) throw unsupportedType(contentType, route);
      return readJson(bytes.toString(), request);
    });
  }

  return function prepareParsers(request, _reply, _payload, done) {
    overrideParsers(internals.contextOf(request), choose);
    done();
  };
}
