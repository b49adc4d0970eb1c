import { reflection, serializer, type Issue, type Validator } from '@stipule/core';
import type { FastifyReply } from 'fastify';
import type { Internals } from '../fastify-internals.js';
import { essenceOf, isJsonType } from '../media-type.js';
import type { Settings } from '../settings.js';
import { RequestContext } from '../fields/step.js';
import { isEnforced, type Content, type ResponseContract } from '../contract/contract.js';
import { breachError, logBreach, wholeBreach } from './breach.js';
import { formOf, isWebResponse, release, type PayloadForm } from './payload.js';
import {
  contentForForm,
  contentForType,
  headerOf,
  JSON_HEADER,
  type RouteResponses,
} from './route-responses.js';

/** One payload on its way out. */
interface Outgoing {
  readonly reply: FastifyReply;
  readonly payload: unknown;
  readonly form: PayloadForm;
  readonly status: number;
  /** The `Content-Type` that has been set, if any. */
  readonly type: string | undefined;
}

/** Node sends no body with these, whatever it is given. */
const BODY_DROPPED = new Set([204, 304]);
const BODILESS_STATUSES = new Set([...BODY_DROPPED, 205]);

/**
 * Holds the payloads of one route to its responses. Each method returns what Fastify is to send in
 * place of the payload: the payload itself, its checked text, or an error.
 */
export class ResponseWriter {
  constructor(
    private readonly responses: RouteResponses,
    private readonly settings: Settings,
    private readonly internals: Internals,
    /** Whether the route's own handler answers HEAD, and so may leave out the body. */
    private readonly handlesHead: boolean,
  ) {}

  /** For `reply.send`. A value is left for `beforeSerialization`, if Fastify will take it there. */
  beforeSending(reply: FastifyReply, payload: unknown): unknown {
    const outgoing = describe(reply, payload, formOf(payload));
    if (outgoing.form !== 'value') return this.#enforce(outgoing);
    const type = outgoing.type ?? this.#setDeclaredType(outgoing);
    const isSerialized =
      type === undefined || isJsonHeader(type) || this.internals.hasCustomSerializer(reply, false);
    return isSerialized ? payload : this.#enforce({ ...outgoing, type });
  }

  /** For the last `preSerialization` hook, which sees the value as the app's hooks have left it. */
  beforeSerialization(reply: FastifyReply, payload: unknown): unknown {
    return this.#enforce(describe(reply, payload, 'value'));
  }

  #setDeclaredType({ reply, status }: Outgoing): string | undefined {
    const response = this.responses.forStatus(status);
    const content = response && contentForForm(response, 'value');
    const type = content?.kind === 'stipule' ? headerOf(content) : undefined;
    if (type === undefined || type === JSON_HEADER) return undefined;
    reply.type(type);
    return type;
  }

  #enforce(outgoing: Outgoing): unknown {
    const { payload, form, type } = outgoing;
    const response = this.responses.forStatus(outgoing.status);
    if (response === undefined) return this.#undeclaredStatus(outgoing);
    if (!isEnforced(response)) return payload;
    if (form === 'nothing' && this.#mayBeBodiless(outgoing, response)) return payload;
    if (response.contents.length === 0) {
      if (payload === null || payload === '') return undefined;
      return this.#breach(outgoing, wholeBreach('notEmpty'), undefined);
    }

    const content =
      type === undefined ? contentForForm(response, form) : contentForType(response, type);
    if (content === undefined) return this.#undeclaredType(outgoing, response);
    if (content.kind === 'foreign') return payload;
    if (content.kind === 'binary') return this.#passBytes(outgoing, content);
    if (form === 'bytes') return this.#breach(outgoing, wholeBreach('bytes'), payload);
    if (form === 'nothing' && reflection.mayOmit(content.schema)) return payload;
    return this.#write(outgoing, content.schema, type ?? headerOf(content) ?? JSON_HEADER);
  }

  #mayBeBodiless({ reply, status }: Outgoing, response: ResponseContract): boolean {
    if (response.contents.length === 0 || BODILESS_STATUSES.has(status)) return true;
    if (response.status === 'default' && status >= 300 && status < 400) return true;
    return this.handlesHead && reply.request.method === 'HEAD';
  }

  #undeclaredStatus(outgoing: Outgoing): unknown {
    const { payload, form, status, type } = outgoing;
    if (status >= 400 || BODY_DROPPED.has(status) || form === 'nothing') return payload;
    const isJson = form === 'value' || (type !== undefined && isJsonHeader(type));
    if (!isJson || !this.responses.listsSuccesses) return payload;
    return this.#breach(outgoing, wholeBreach('status'), payload);
  }

  #undeclaredType(outgoing: Outgoing, response: ResponseContract): unknown {
    const { payload, form, type = JSON_HEADER } = outgoing;
    const refusal = this.#breach(outgoing, wholeBreach('mediaType'), payload);
    if (refusal !== payload) return refusal;
    const nearest = contentForForm(response, 'value');
    const isFilterable = form === 'value' || (form === 'text' && isJsonHeader(type));
    return isFilterable && nearest?.kind === 'stipule'
      ? this.#write(outgoing, nearest.schema, type)
      : payload;
  }

  #passBytes(outgoing: Outgoing, content: Content): unknown {
    const { reply, payload, form, type } = outgoing;
    if (form === 'value' || form === 'nothing') {
      return this.#breach(outgoing, wholeBreach('notBytes'), payload);
    }
    const declaredType = type === undefined ? headerOf(content) : undefined;
    if (declaredType !== undefined) reply.type(declaredType);
    return payload;
  }

  #write(outgoing: Outgoing, schema: Validator, type: string): unknown {
    const { reply, payload, form } = outgoing;
    const isJson = isJsonHeader(type);
    const isCustom = form === 'value' && this.internals.hasCustomSerializer(reply, isJson);
    const asBytes = isJson && !isCustom && this.settings.payload === 'buffer';
    const write = serializer(schema);
    let issues: readonly Issue[] | undefined;
    let written: string | Buffer;
    try {
      const run = {
        context: new RequestContext(reply.request),
        name: 'response',
        onIssues: (found: readonly Issue[]) => void (issues = found),
      };
      written = asBytes ? write(payload, run) : write.text(payload, run);
    } catch (cause) {
      return breachError(reply, cause);
    }

    if (issues !== undefined) {
      const refusal = this.#breach(outgoing, issues, payload);
      if (refusal !== payload || form === 'nothing') return refusal;
      if (form === 'text') return this.#filterJsonText(outgoing, schema);
    }
    if (outgoing.type === undefined) reply.type(type);
    if (isJson && !isCustom) return written;
    // A custom serializer, or a text body, is given the value that is left after filtering.
    const filtered: unknown = written.length === 0 ? null : JSON.parse(written.toString());
    if (isCustom) return filtered;
    // Cast: parsed JSON that is no object is one of these.
    if (typeof filtered !== 'object') return `${filtered as string | number | boolean}`;
    // If this is tolerated, a browser must not take the JSON for a page.
    reply.type(JSON_HEADER);
    return this.#breach(outgoing, wholeBreach('notText'), written);
  }

  /** A tolerated string that is itself JSON still loses its undeclared keys. */
  #filterJsonText({ payload }: Outgoing, schema: Validator): unknown {
    let value: unknown;
    try {
      // Cast: only a payload in the form `text` comes here.
      value = JSON.parse(payload as string);
    } catch {
      return payload;
    }
    if (typeof value !== 'object') return payload;
    return serializer(schema).text(value, { onIssues: () => undefined });
  }

  /** Logs a breach. Gives the 500, or `tolerated` where a breach must not become one. */
  #breach(outgoing: Outgoing, issues: readonly Issue[], tolerated: unknown): unknown {
    const { reply, payload, status } = outgoing;
    logBreach(reply, status, issues);
    const answersError = status >= 400 && this.internals.errorStageOf(reply) !== 'none';
    const result =
      this.settings.responses === 'log' || answersError ? tolerated : breachError(reply, issues);
    if (result !== payload) release(payload);
    return result;
  }
}

function describe(reply: FastifyReply, payload: unknown, form: PayloadForm): Outgoing {
  const type = reply.getHeader('content-type')?.toString() || undefined;
  if (form === 'value' || !isWebResponse(payload)) {
    return { reply, payload, form, status: reply.statusCode, type };
  }
  const { status, headers } = payload;
  return { reply, payload, form, status, type: headers.get('content-type') ?? type };
}

function isJsonHeader(type: string): boolean {
  return type === JSON_HEADER || isJsonType(essenceOf(type));
}
