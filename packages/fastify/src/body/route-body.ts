import type { Readable } from 'node:stream';
import { reflection, type RunOptions, type Validator } from '@stipule/core';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { HttpError } from '../errors/http-error.js';
import type { Internals, Parser, ParserTable } from '../fastify-internals.js';
import { essenceOf, FORM_TYPE, isJsonType, MULTIPART_TYPE } from '../media-type.js';
import type { Limits } from '../settings.js';
import { decodeFields } from '../fields/decode-fields.js';
import { fieldsOf, type Location } from '../fields/fields.js';
import type { PartValidator, Step } from '../fields/step.js';
import { findContent, type Content } from '../contract/contract.js';
import { discardBody } from './discard.js';
import { readMultipart } from './multipart.js';
import { ALREADY_READ, bodyLimitOf, bytesParser, textParser } from './parsers.js';
import { partLimitsOf, type PartLimits } from './part-limits.js';

/** What reading a body depends on, besides its declaration. */
interface BodySetting {
  readonly server: FastifyInstance;
  readonly internals: Internals;
  readonly limits: Limits;
  readonly routeBodyLimit: number | undefined;
}

/** How the route treats the bodies of one media type. */
interface Treatment {
  readonly mediaType: string;
  /** Undefined if the route does not accept the type. */
  readonly content: Content | undefined;
  readonly check: PartValidator | undefined;
  readonly partLimits: PartLimits | undefined;
}

/** Kept on the request, since a headers schema or a hook may change its `content-type` later. */
const TREATMENT = Symbol('stipule.treatment');

type TreatedRequest = FastifyRequest & { [TREATMENT]?: Treatment };

/** Where the fields of a body of this type come from; undefined if it is not a form. */
export function locationOf(mediaType: string | undefined): Location | undefined {
  if (mediaType === FORM_TYPE) return 'form';
  return mediaType === MULTIPART_TYPE ? 'multipart' : undefined;
}

/** How values are spelled in a body of this type. JSON has types of its own; text does not. */
export function textModeOf(mediaType: string): RunOptions['text'] {
  return locationOf(mediaType) !== undefined || mediaType.startsWith('text/')
    ? 'fields'
    : undefined;
}

/** The body of one route: which media types it takes, how each is parsed, and its schema. */
export class RouteBody implements Step {
  readonly part = 'body';
  /** Only declared types are kept, so that a client cannot make it grow. */
  readonly #treatments = new Map<string, Treatment>();
  readonly #ownTables = new WeakSet<ParserTable>();

  constructor(
    private readonly contents: readonly Content[],
    private readonly setting: BodySetting,
  ) {}

  /** The work of the route's last `preParsing` hook. */
  beforeParsing(
    request: TreatedRequest,
    reply: FastifyReply,
    payload: Readable,
    done: (error?: Error) => void,
  ): void {
    const context = this.setting.internals.contextOf(request);
    if (!this.#ownTables.has(context.contentTypeParser)) {
      context.contentTypeParser = this.#deriveTable(context.contentTypeParser);
    }
    const { headers } = request;
    const contentType = headers['content-type'] ?? '';
    const treatment = this.#treatmentOf(contentType);
    request[TREATMENT] = treatment;
    const { content, partLimits } = treatment;
    if (partLimits === undefined) {
      const hasBody = 'transfer-encoding' in headers || Number(headers['content-length']) > 0;
      return done(content === undefined && hasBody ? this.#unsupported(contentType) : undefined);
    }
    readMultipart(payload, contentType, partLimits).then(
      (body) => {
        request.body = body;
        done();
      },
      (error: Error) => {
        discardBody(payload, reply);
        done(error);
      },
    );
  }

  checkFor(request: TreatedRequest): PartValidator | undefined {
    return (request[TREATMENT] ?? this.#treatmentOf('')).check;
  }

  assign(request: FastifyRequest, output: unknown): void {
    request.body = output;
  }

  #treatmentOf(contentType: string): Treatment {
    const known = this.#treatments.get(contentType) ?? this.#treatments.get(essenceOf(contentType));
    if (known !== undefined) return known;
    const mediaType = essenceOf(contentType);
    const treatment = this.#createTreatment(mediaType);
    if (treatment.content?.mediaType === mediaType) this.#treatments.set(mediaType, treatment);
    return treatment;
  }

  #createTreatment(mediaType: string): Treatment {
    const content = this.#contentFor(mediaType);
    if (content === undefined || content.kind === 'foreign') {
      const check = content === undefined ? this.#missingBodyCheck() : undefined;
      return { mediaType, content, check, partLimits: undefined };
    }
    const { server, limits, routeBodyLimit } = this.setting;
    const isMultipart = content.kind === 'stipule' && mediaType === MULTIPART_TYPE;
    const bodyLimits = { app: bodyLimitOf(server), route: routeBodyLimit };
    return {
      mediaType,
      content,
      check: createCheck(content.schema, content.kind === 'binary' ? '' : mediaType, limits.depth),
      partLimits: isMultipart ? partLimitsOf(content.schema, limits, bodyLimits) : undefined,
    };
  }

  #contentFor(mediaType: string): Content | undefined {
    if (mediaType === '') return undefined;
    // Fastify finds its own schemas by the exact type, and validates nothing on a miss.
    const usable = this.contents.filter(
      (content) => content.kind !== 'foreign' || content.mediaType === mediaType,
    );
    return findContent(usable, mediaType, true);
  }

  /** A request without a body passes if any of the route's bodies is optional. */
  #missingBodyCheck(): PartValidator | undefined {
    const schemas = this.contents.flatMap((one) => (one.kind === 'foreign' ? [] : [one.schema]));
    const schema = schemas.find(reflection.acceptsAbsent) ?? schemas[0];
    return schema && createCheck(schema, '', 0);
  }

  /** The app's table with this route's parsers in front, so that no other route is affected. */
  #deriveTable(table: ParserTable): ParserTable {
    // Cast: `Object.create` is declared to give `any`.
    const derived = Object.create(table) as ParserTable;
    let last: { contentType: string; parser: Parser | undefined } | undefined;
    derived.getParser = (contentType) => {
      if (last?.contentType !== contentType) {
        last = { contentType, parser: this.#parserFor(contentType, table) };
      }
      return last.parser;
    };
    this.#ownTables.add(derived);
    return derived;
  }

  #parserFor(contentType: string, table: ParserTable): Parser | undefined {
    const { content, partLimits } = this.#treatmentOf(contentType);
    const { server, limits } = this.setting;
    if (partLimits !== undefined) return ALREADY_READ;
    if (content?.kind === 'foreign') return table.getParser(contentType);
    if (content?.kind === 'stipule') {
      return textParser(contentType, { server, table, maxFields: limits.fields });
    }
    return bytesParser(bodyLimitOf(server), (_request, bytes, done) => {
      if (bytes.length === 0) done(null, undefined);
      else if (content === undefined) done(this.#unsupported(contentType));
      else done(null, bytes);
    });
  }

  #unsupported(contentType: string): HttpError {
    const accepted = this.contents.map(({ mediaType }) => mediaType).join(' or ');
    const cause = contentType === '' ? 'has no Content-Type' : 'has an unsupported media type';
    return new HttpError('STIPULE_UNSUPPORTED_MEDIA_TYPE', `The body ${cause}. Send ${accepted}.`);
  }
}

function createCheck(schema: Validator, mediaType: string, maxDepth: number): PartValidator {
  const text = textModeOf(mediaType);
  if (text === undefined || isJsonType(mediaType)) {
    return { schema, text: undefined, read: (request) => request.body };
  }
  const location = locationOf(mediaType);
  const fields = location && fieldsOf(schema, location);
  // No bytes are still a text, or a form whose every box is unticked.
  const blank = reflection.acceptsAbsent(schema) ? undefined : fields ? {} : '';
  return {
    schema,
    text,
    read({ body }) {
      if (body === undefined) return blank;
      return fields === undefined ? body : decodeFields(body, fields, maxDepth);
    },
  };
}
