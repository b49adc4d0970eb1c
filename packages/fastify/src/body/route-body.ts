/* Which media types a route takes, which parser reads each, and which schema checks the result. */
import type { Readable } from 'node:stream';
import { reflection, type RunOptions, type Validator } from '@stipule/core';
import type { FastifyReply, FastifyRequest, preParsingHookHandler } from 'fastify';
import { type Content, findContent } from '../contract/contents.js';
import { invalidRoute, quoteName, unsupported } from '../errors.js';
import type { Parser, ParserTable } from '../fastify-internals.js';
import { decodeFields, needsDecoding } from '../fields/decode.js';
import { mayNeedExactIntegers } from '../fields/exact-integers.js';
import { type Pair, queryPairs, toValues } from '../fields/pairs.js';
import { FieldPlan, type Location, Shape } from '../fields/plan.js';
import type { PartValidator, Step } from '../fields/step.js';
import { type Cleanups, discardBody, resumeAfter } from '../lifecycle.js';
import { essenceOf, FORM_TYPE, isJsonType, MULTIPART_TYPE, parameterOf } from '../media-type.js';
import { IncomingMessage } from '../node-http.js';
import { streamLimitOf } from '../schemas/bodies.js';
import type { RouteSetup } from '../settings.js';
import { type MultipartPlan, planMultipart, readMultipart } from './multipart.js';
import {
  alreadyReadError,
  appParserFor,
  bodyLimitOf,
  bodyTooLarge,
  bufferParser,
  gather,
  isCatchAll,
  LimitedStream,
  overrideParsers,
  passingOn,
  runParser,
  type SizeLimits,
  streamParser,
  superviseStream,
  takesStream,
  toStream,
} from './parsers.js';
import { TempFiles } from './temp-files.js';
import {
  createJsonReader,
  decodeText,
  parseForm,
  parseJsonLines,
  withoutQuotedBody,
} from './text.js';

/** How the route reads and checks the bodies of one media type. */
interface Treatment {
  /** Undefined if the route does not accept the type. */
  readonly content: Content | undefined;
  readonly validator: PartValidator | undefined;
  /** Set for a form, with or without files. */
  readonly fields?: FieldPlan;
  readonly multipart?: MultipartPlan;
  /** Set if the handler reads the body as a stream. */
  readonly streamLimits?: SizeLimits;
}

type Done = (error?: Error) => void;
type ReadBuffer = (bytes: Buffer, request: FastifyRequest) => unknown;

/** Kept on the request, since a headers schema or a hook may change its `content-type` later. */
const TREATMENT = Symbol('stipule.treatment');
/** The fields of a form as they were sent. */
const PAIRS = Symbol('stipule.pairs');
/** Set if the bytes are in a `Content-Encoding` that no hook has undone and the route does not expect. */
const IS_ENCODED = Symbol('stipule.isEncoded');

type BodyRequest = FastifyRequest & {
  [TREATMENT]?: Treatment;
  [PAIRS]?: Pair[];
  [IS_ENCODED]?: boolean;
};

/** The parser for a body that the `preParsing` hook has read. */
const ALREADY_READ = streamParser((request, _stream, done) => done(null, request.body));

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

export class RouteBody implements Step {
  readonly part = 'body';
  /** Only declared types are kept, so that a client cannot make it grow. */
  readonly #treatments = new Map<string, Treatment>();

  constructor(
    private readonly route: RouteSetup,
    private readonly cleanups: Cleanups,
  ) {}

  /** The route's last `preParsing` hook. */
  readonly beforeParsing: preParsingHookHandler = (request: BodyRequest, reply, payload, done) => {
    const context = this.route.internals.contextOf(request);
    overrideParsers(context, this.#parserFor);
    const { headers } = request;
    const contentType = headers['content-type'] ?? '';
    const treatment = this.#treatmentOf(contentType);
    request[TREATMENT] = treatment;
    const { content, multipart, streamLimits } = treatment;
    if (multipart !== undefined) return this.#readMultipart(reply, payload, multipart, done);
    if (content === undefined) {
      const hasBody = 'transfer-encoding' in headers || Number(headers['content-length']) > 0;
      return done(hasBody ? this.#unsupported(contentType) : undefined);
    }
    if (isUsedUp(payload)) {
      const parser = context.contentTypeParser.getParser(contentType);
      if (parser !== undefined && !takesStream(parser)) return done(alreadyReadError());
    }
    if (content.kind !== 'binary') return done();
    request[IS_ENCODED] = payload === request.raw && hasUnexpectedEncoding(request, this.route);
    if (streamLimits === undefined) return done();
    superviseStream(reply, payload, context);
    const { maxSize } = streamLimits;
    done(Number(headers['content-length']) > maxSize ? bodyTooLarge(maxSize) : undefined);
  };

  validatorFor(request: BodyRequest): PartValidator | undefined {
    return (request[TREATMENT] ?? this.#treatmentOf('')).validator;
  }

  assign(request: FastifyRequest, output: unknown): void {
    request.body = output;
  }

  #treatmentOf(contentType: string): Treatment {
    const known = this.#treatments.get(contentType) ?? this.#treatments.get(essenceOf(contentType));
    if (known !== undefined) return known;
    const mediaType = essenceOf(contentType);
    const treatment = this.#createTreatment(mediaType);
    const isDeclared = mediaType === '' || treatment.content?.mediaType === mediaType;
    if (isDeclared) this.#treatments.set(mediaType, treatment);
    return treatment;
  }

  #createTreatment(mediaType: string): Treatment {
    const { server, options, settings, contract } = this.route;
    // Fastify finds its own schemas by the exact type, and validates nothing on a miss.
    const usable = contract.bodies.filter(
      (one) => one.kind !== 'foreign' || one.mediaType === mediaType,
    );
    const content = mediaType === '' ? undefined : findContent(usable, mediaType, true);
    if (content === undefined) {
      // A request without a body passes if any of the route's bodies is optional.
      const schemas = contract.bodies.flatMap((one) => schemaOf(one) ?? []);
      const schema = schemas.find(reflection.acceptsAbsent) ?? schemas[0];
      return { content, validator: schema && bodyValidator(schema) };
    }
    const schema = schemaOf(content);
    if (schema === undefined) return { content, validator: undefined };
    if (content.kind === 'stream') {
      return { content, validator: bodyValidator(schema, undefined, []) };
    }
    const isRequired = !reflection.acceptsAbsent(schema);
    if (content.kind === 'binary') {
      const maxSize = streamLimitOf(schema);
      const validator = bodyValidator(schema);
      if (maxSize === undefined) return { content, validator };
      const limit = Math.min(maxSize, options.bodyLimit ?? Infinity);
      return { content, validator, streamLimits: { maxSize: limit, isRequired } };
    }
    const text = textModeOf(mediaType);
    const location = locationOf(mediaType);
    if (location === undefined) {
      const blank = text && isRequired ? '' : undefined;
      return { content, validator: bodyValidator(schema, text, blank) };
    }
    const fields = new FieldPlan(schema, location);
    const read = (request: BodyRequest): unknown => {
      // A form without bytes has every checkbox unticked.
      const flat = request.body ?? (isRequired ? {} : undefined);
      if (!needsDecoding(flat, fields)) return flat;
      return decodeFields(flat, () => request[PAIRS] ?? [], fields, this.route);
    };
    const treatment = { content, validator: { schema, text, read }, fields };
    if (location === 'form') return treatment;
    const bodyLimits = { app: bodyLimitOf(server), route: options.bodyLimit };
    return { ...treatment, multipart: planMultipart(fields, settings.limits, bodyLimits) };
  }

  #readMultipart(reply: FastifyReply, payload: Readable, plan: MultipartPlan, done: Done): void {
    const request: BodyRequest = reply.request;
    const tempFiles = new TempFiles(reply, this.route.internals.contextOf(request), this.cleanups);
    const read = (source: Readable) => readMultipart(request, source, plan, tempFiles);
    const reading = isUsedUp(payload) ? this.#recover(request, payload).then(read) : read(payload);
    const stored = reading.then(
      (pairs) => {
        request[PAIRS] = pairs;
        request.body = pairs && toValues(pairs);
      },
      async (error: Error) => {
        discardBody(payload, reply);
        await tempFiles.removeAll();
        return error;
      },
    );
    resumeAfter(stored, reply, done);
  }

  /** A serverless host reads a body before the app does. Only the app's parser knows where it is. */
  async #recover(request: FastifyRequest, payload: Readable): Promise<Readable> {
    const { server, internals } = this.route;
    const contentType = request.headers['content-type'] ?? '';
    const added = appParserFor(contentType, internals.parsersOf(server), server);
    if (added === undefined || !takesStream(added)) throw alreadyReadError();
    // Cast: this parser returns what `toStream` does.
    return (await runParser(passingOn(added, true, toStream), request, payload)) as Readable;
  }

  readonly #parserFor = (contentType: string, table: ParserTable): Parser | undefined => {
    const { server, options, settings } = this.route;
    const treatment = this.#treatmentOf(contentType);
    const { content, fields, multipart, streamLimits } = treatment;
    if (multipart !== undefined) return ALREADY_READ;
    if (content?.kind === 'foreign') return table.getParser(contentType);
    const added = parserBesideMultipart(contentType, table, this.route);
    if (streamLimits !== undefined) return limitedStreamParser(added, streamLimits);
    const read = this.#readerFor(contentType, treatment);
    if (added === undefined) return bufferParser(server, read);

    const isJson = isJsonType(essenceOf(contentType));
    const needsBytes = content === undefined || content.kind === 'binary';
    const hasStructure = isJson || fields !== undefined || content?.kind === 'stream';
    if (needsBytes || (hasStructure && isCatchAll(added, table))) {
      const limit = options.bodyLimit ?? added.bodyLimit ?? bodyLimitOf(server);
      return passingOn(added, needsBytes, async (body, request: BodyRequest, isAsSent) => {
        const bytes = Buffer.isBuffer(body) ? body : await gather(body, limit, request);
        if (!isAsSent) request[IS_ENCODED] = false;
        return bytes.length === 0 ? undefined : read(bytes, request);
      });
    }
    const fn = (request: BodyRequest, body: unknown): Promise<unknown> => {
      // A form parser's result does not show which delimiters were escaped.
      const keepsPairs = fields !== undefined && !takesStream(added);
      if (keepsPairs) request[PAIRS] = queryPairs(String(body), settings.limits.fields);
      return runParser(added, request, body).catch((error: Error) => {
        throw isJson ? withoutQuotedBody(error) : error;
      });
    };
    return { ...added, fn };
  };

  /** How Stipule itself reads the bytes of a body. */
  #readerFor(contentType: string, { content, fields }: Treatment): ReadBuffer {
    const { server, settings } = this.route;
    const charset = parameterOf(contentType, 'charset');
    if (content === undefined || content.kind === 'foreign') {
      return () => {
        throw this.#unsupported(contentType);
      };
    }
    if (content.kind === 'binary') return (bytes, request) => (checkNotEncoded(request), bytes);
    if (fields !== undefined) {
      return (bytes, request: BodyRequest) =>
        toValues((request[PAIRS] = parseForm(bytes, charset, fields, settings.limits.fields)));
    }
    const decode = (bytes: Buffer): string => decodeText(bytes, charset, 'The body');
    const shape = mayNeedExactIntegers(content.schema) ? Shape.of(content.schema) : undefined;
    if (content.kind === 'stream') return (bytes) => parseJsonLines(decode(bytes), server, shape);
    if (!isJsonType(essenceOf(contentType))) return decode;
    const readJson = createJsonReader(server, shape);
    return (bytes, request) => readJson(decode(bytes), request);
  }

  #unsupported(contentType: string): Error {
    const accepted = this.route.contract.bodies.map(({ mediaType }) => mediaType).join(' or ');
    const cause = contentType === '' ? 'has no Content-Type' : 'has an unsupported media type';
    return unsupported(`The body ${cause}. Send ${accepted}.`);
  }
}

/** The schema of the parsed body; undefined if it is Fastify's to validate. */
function schemaOf(content: Content): Validator | undefined {
  if (content.kind === 'foreign') return undefined;
  return content.kind === 'stream' ? content.stream.asBody : content.schema;
}

/** `blank` is the value of a body without bytes. */
function bodyValidator(
  schema: Validator,
  text?: RunOptions['text'],
  blank?: unknown,
): PartValidator {
  return { schema, text, read: ({ body }) => (body === undefined ? blank : body) };
}

/** Whether the stream had bytes, and none is left. Whatever waits for its end would hang. */
function isUsedUp(payload: Readable): boolean {
  return payload.readableEnded && payload.readableDidRead;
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

/** The parser for a `binary()` body that the handler gets as a stream. */
function limitedStreamParser(added: Parser | undefined, limits: SizeLimits): Parser {
  const leaveUnread = streamParser((_request, _stream, done) => done(null));
  return passingOn(added ?? leaveUnread, true, (body, request, isAsSent) => {
    if (isAsSent && hasNoBody(request)) return undefined;
    if (isAsSent) checkNotEncoded(request);
    return new LimitedStream(toStream(body), limits, request);
  });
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
    const readJson = createJsonReader(server, undefined);
    return bufferParser(server, (bytes, request) => {
      if (parser !== undefined) return readJson(bytes.toString(), request);
      const message = 'The body has an unsupported media type. Send no body.';
      throw unsupported(message);
    });
  }

  return function prepareParsers(request, _reply, _payload, done) {
    overrideParsers(internals.contextOf(request), choose);
    done();
  };
}
