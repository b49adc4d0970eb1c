import type { Readable } from 'node:stream';
import type { FastifyReply } from 'fastify';
import type { Content } from '../contract/contract.js';
import type { Installation } from '../contract/route-setup.js';
import type { ErrorDefinition } from '../problems/define-error.js';
import type { OpenStreams } from '../streams/open-streams.js';
import { decide, type Declarations, type Outcome, type Sender, type Situation } from './decide.js';
import { isValue, isWebResponse, type PayloadForm } from './payload.js';

/** What the replies of one app share. */
export interface AppResponses extends Installation {
  readonly streams: OpenStreams;
  /** The body that `errorSchema` declares, if there is one. */
  readonly getErrorContent: () => Content | undefined;
}

/** What `reply.send` needs to know of a route. */
export interface GuardedRoute extends Declarations {
  readonly app: AppResponses;
  readonly errors: readonly ErrorDefinition[];
  readonly validatesRequest: boolean;
  readonly hasStreams: boolean;
  /** Whether it has the `preSerialization` hook: it declares a response or an error to Stipule. */
  readonly hasHook: boolean;
  /** Whether the route's own handler answers HEAD. */
  readonly handlesHead: boolean;
  /** By status, the outcome of the usual response: a value from a handler that set no type. */
  usualOutcomes: Map<number, Outcome> | undefined;
}

/** One payload on its way out. */
export interface Outgoing extends Situation {
  readonly reply: FastifyReply;
  readonly route: GuardedRoute;
  readonly payload: unknown;
  /** Whether JSON goes to Fastify as bytes, and not as a string. */
  readonly wantsBytes: boolean;
}

/** What Fastify is given once an outcome has been carried out. */
export type Result =
  | { readonly kind: 'unchanged'; readonly type?: string | undefined }
  | { readonly kind: 'noBody' }
  | { readonly kind: 'body'; readonly body: unknown; readonly type: string }
  /** The body reads from the payload, which must stay open. */
  | { readonly kind: 'stream'; readonly body: Readable; readonly type: string }
  | { readonly kind: 'error'; readonly error: Error };

export const UNCHANGED: Result = { kind: 'unchanged' };
export const NO_BODY: Result = { kind: 'noBody' };

/** Reads the status and the type that a payload would be sent with. */
export function describeOutgoing(
  reply: FastifyReply,
  route: GuardedRoute,
  sender: Sender,
  payload: unknown,
  form: PayloadForm,
): Outgoing {
  const isOwnHead = route.handlesHead && reply.request.method === 'HEAD';
  let status = reply.statusCode;
  let type = reply.getHeader('content-type')?.toString() || undefined;
  if (!isValue(form) && isWebResponse(payload)) {
    status = payload.status;
    type = payload.headers.get('content-type') ?? type;
  }
  const wantsBytes = route.app.settings.payload === 'buffer';
  return { reply, route, payload, wantsBytes, status, type, form, sender, isOwnHead };
}

/** The outcome for a payload. That of the usual response is decided once for each status. */
export function outcomeOf(outgoing: Outgoing): Outcome {
  const { route, status, type, form, sender } = outgoing;
  if (form !== 'value' || type !== undefined || sender !== 'handler') {
    return decide(route, outgoing, route.app.settings);
  }
  const outcomes = (route.usualOutcomes ??= new Map<number, Outcome>());
  let outcome = outcomes.get(status);
  if (outcome === undefined) {
    outcome = decide(route, outgoing, route.app.settings);
    outcomes.set(status, outcome);
  }
  return outcome;
}
