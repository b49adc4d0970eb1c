import type { Readable } from 'node:stream';
import { reflection, type Validator } from '@stipule/core';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { findContent, type Content } from '../contract/contents.js';
import type { RouteSetup } from '../contract/route-setup.js';
import { HttpError, quoteName } from '../errors/http-error.js';
import type { Parser, ParserTable } from '../fastify-internals.js';
import { decodeSettingsOf } from '../fields/decoding.js';
import { mayNeedExactIntegers } from '../fields/exact-integers.js';
import { fieldsOf, type FieldPlan } from '../fields/fields.js';
import { quoteField } from '../fields/hidden-keys.js';
import type { PartValidator, Step } from '../fields/step.js';
import { ValueShape } from '../fields/value-shape.js';
import { essenceOf, isJsonType, MULTIPART_TYPE } from '../media-type.js';
import { streamLimitOf } from '../schemas/raw-bodies.js';
import { alreadyReadError, isUsedUp, recoverBody } from './already-read.js';
import { appParserFor, bodyLimitOf, bytesParser, streamParser, takesStream } from './app-parser.js';
import {
  binaryAppParserFor,
  bufferParser,
  limitedStreamParser,
  noteEncoding,
} from './binary-parser.js';
import { rememberSource } from './body-source.js';
import { createBodyValidator } from './body-validator.js';
import { afterAppParser } from './checked-bytes.js';
import { discardBody } from './discard.js';
import { bodyTooLarge, type SizeLimits } from './limited-stream.js';
import { readMultipart } from './multipart.js';
import type { MultipartPlan } from './part-collector.js';
import { partLimitsOf } from './part-limits.js';
import { resumeRequest } from './resume.js';
import { overrideParsers } from './route-context.js';
import { superviseStream } from './streamed-body.js';
import { TempFiles } from './temp-files.js';
import { textParser } from './text-parser.js';

export { locationOf, textModeOf } from './body-validator.js';

/** How the route treats the bodies of one media type. */
interface Treatment {
  /** Undefined if the route does not accept the type. */
  readonly content: Content | undefined;
  readonly validator: PartValidator | undefined;
  readonly multipart?: MultipartPlan;
  /** Set if the handler reads the body as a stream. */
  readonly streamLimits?: SizeLimits;
  /** Quotes a form field's name for a message. */
  readonly quoteField?: (name: string) => string;
  /** The shape of a JSON body that holds a `bigint()`. */
  readonly exactShape?: ValueShape;
}

type Done = (error?: Error) => void;

/** Kept on the request, since a headers schema or a hook may change its `content-type` later. */
const TREATMENT = Symbol('stipule.treatment');

type TreatedRequest = FastifyRequest & { [TREATMENT]?: Treatment };

/** The parser for a body that the `preParsing` hook has read. */
const ALREADY_READ = streamParser((request, _stream, done) => done(null, request.body));

/** The body of one route: which media types it takes, how each is parsed, and its schema. */
export class RouteBody implements Step {
  readonly part = 'body';
  /** Only declared types are kept, so that a client cannot make it grow. */
  readonly #treatments = new Map<string, Treatment>();
  readonly #contents: readonly Content[];

  constructor(private readonly route: RouteSetup) {
    this.#contents = route.contract.bodies;
  }

  /** The work of the route's last `preParsing` hook. */
  beforeParsing(request: TreatedRequest, reply: FastifyReply, payload: Readable, done: Done): void {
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
    if (content.kind === 'binary') noteEncoding(request, payload, this.route);
    if (streamLimits === undefined) return done();
    superviseStream(request, reply, payload, this.route);
    const { maxSize } = streamLimits;
    done(Number(headers['content-length']) > maxSize ? bodyTooLarge(maxSize) : undefined);
  }

  validatorFor(request: TreatedRequest): PartValidator | undefined {
    return (request[TREATMENT] ?? this.#treatmentOf('')).validator;
  }

  assign(request: FastifyRequest, output: unknown): void {
    request.body = output;
  }

  #readMultipart(reply: FastifyReply, payload: Readable, plan: MultipartPlan, done: Done): void {
    const { request } = reply;
    const tempFiles = new TempFiles(reply, this.route.internals.contextOf(request));
    const read = (source: Readable) => readMultipart(request, source, plan, tempFiles);
    const reading = isUsedUp(payload) ? this.#recover(request, payload).then(read) : read(payload);
    void reading.then(
      (parsed) => {
        request.body = parsed?.values;
        if (parsed !== undefined) rememberSource(request, parsed.source);
        resumeRequest(reply, done);
      },
      async (error: Error) => {
        discardBody(payload, reply);
        await tempFiles.removeAll();
        resumeRequest(reply, done, error);
      },
    );
  }

  #recover(request: FastifyRequest, payload: Readable): Promise<Readable> {
    const { server, internals } = this.route;
    const contentType = request.headers['content-type'] ?? '';
    const parser = appParserFor(contentType, internals.parsersOf(server), server);
    return recoverBody(parser, request, payload);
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
    const content = this.#contentFor(mediaType);
    if (content?.kind === 'foreign') return { content, validator: undefined };
    const { server, options } = this.route;
    const settings = decodeSettingsOf(server, this.route.settings);
    if (content?.kind !== 'stipule') {
      const schema = content?.schema ?? this.#schemaForMissingBody();
      return {
        content,
        validator: schema && createBodyValidator(schema, '', settings),
        streamLimits: content && streamLimitsOf(content.schema, options.bodyLimit),
      };
    }
    const { schema } = content;
    const validator = createBodyValidator(schema, mediaType, settings);
    if (mediaType === MULTIPART_TYPE) {
      const fields = fieldsOf(schema, 'multipart');
      const bodyLimits = { app: bodyLimitOf(server), route: options.bodyLimit };
      const limits = partLimitsOf(fields.shape, settings.limits, bodyLimits);
      return { content, validator, multipart: { fields, limits, settings } };
    }
    const isExact = isJsonType(mediaType) && mayNeedExactIntegers(schema);
    const exactShape = isExact ? ValueShape.of(schema) : undefined;
    return { content, validator, exactShape, quoteField: quoteInForm(schema) };
  }

  #contentFor(mediaType: string): Content | undefined {
    if (mediaType === '') return undefined;
    // Fastify finds its own schemas by the exact type, and validates nothing on a miss.
    const usable = this.#contents.filter(
      (content) => content.kind !== 'foreign' || content.mediaType === mediaType,
    );
    return findContent(usable, mediaType, true);
  }

  /** A request without a body passes if any of the route's bodies is optional. */
  #schemaForMissingBody(): Validator | undefined {
    const schemas = this.#contents.flatMap((one) => (one.kind === 'foreign' ? [] : [one.schema]));
    return schemas.find(reflection.acceptsAbsent) ?? schemas[0];
  }

  readonly #parserFor = (contentType: string, table: ParserTable): Parser | undefined => {
    const treatment = this.#treatmentOf(contentType);
    const { content, multipart, streamLimits } = treatment;
    const { route } = this;
    if (multipart !== undefined) return ALREADY_READ;
    if (content === undefined) return this.#emptyOnlyParser(contentType, table);
    if (content.kind === 'foreign') return table.getParser(contentType);
    if (streamLimits !== undefined) {
      return limitedStreamParser(contentType, table, route, streamLimits);
    }
    if (content.kind === 'binary') return bufferParser(contentType, table, route);
    return textParser(contentType, {
      server: route.server,
      table,
      routeBodyLimit: route.options.bodyLimit,
      maxFields: route.settings.limits.fields,
      quoteField: treatment.quoteField ?? quoteName,
      exactShape: treatment.exactShape,
    });
  };

  /** Under a type that the route does not take, only the lack of a body passes. */
  #emptyOnlyParser(contentType: string, table: ParserTable): Parser {
    const { server, options } = this.route;
    const added = binaryAppParserFor(contentType, table, this.route);
    if (added === undefined) {
      return bytesParser(bodyLimitOf(server), (_request, bytes, done) =>
        done(bytes.length === 0 ? null : this.#unsupported(contentType)),
      );
    }
    const limits = { server, routeBodyLimit: options.bodyLimit };
    return afterAppParser(added, limits, (_request, { bytes }) => {
      if (bytes?.length) throw this.#unsupported(contentType);
    });
  }

  #unsupported(contentType: string): HttpError {
    const accepted = this.#contents.map(({ mediaType }) => mediaType).join(' or ');
    const cause = contentType === '' ? 'has no Content-Type' : 'has an unsupported media type';
    return new HttpError('STIPULE_UNSUPPORTED_MEDIA_TYPE', `The body ${cause}. Send ${accepted}.`);
  }
}

function streamLimitsOf(schema: Validator, bodyLimit = Infinity): SizeLimits | undefined {
  const maxSize = streamLimitOf(schema);
  if (maxSize === undefined) return undefined;
  return { maxSize: Math.min(maxSize, bodyLimit), isRequired: !reflection.acceptsAbsent(schema) };
}

/** How the messages about a form name its fields. The plan is made only if one is needed. */
function quoteInForm(schema: Validator): (name: string) => string {
  if (!reflection.holdsSensitive(schema)) return quoteName;
  let plan: FieldPlan | undefined;
  return (name) => quoteField(name, (plan ??= fieldsOf(schema, 'form')));
}
