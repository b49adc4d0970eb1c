// The checks that need no converted schema, and so are cheap enough for a server's boot.
import { reflection, StipuleError, type Validator } from '@stipule/core';
import {
  ANYTHING,
  entryIn,
  FLAG,
  type OptionSpec,
  optionSpec,
  type OptionSpecs,
  TEXT,
  withErrorContext,
} from '@stipule/core/internal';
import { checkAlike } from '../convert/converter.js';
import { findOriginal } from '../convert/originals.js';
import { adoptFor } from '../import/from-standard-schema.js';
import { isLibrarySchema } from '../import/standard-schema.js';
import { invalidOptions } from '../invalid-options.js';
import { toJsonText } from '../json-schema/json-value.js';
import { isObject } from '../json-schema/keywords.js';
import { type Io, opposite } from '../json-schema/types.js';
import { COMPONENT_NAME, getOpenAPI } from '../metadata.js';
import { formLocationOf } from './resolve-style.js';
import type {
  DocumentOptions,
  DocumentWarning,
  Operation,
  OperationResponse,
  SchemaSource,
  Webhook,
  Webhooks,
} from './types.js';

/** How messages name an operation: `GET /users/{id}`. */
export function labelOf(operation: Webhook, path: string): string {
  return `${operation.method.toUpperCase()} ${path}`;
}

function refuse(message: string): never {
  throw invalidOptions(message);
}

/** Refuses a head that could only give an invalid document. */
function checkHead({ info, version = '3.1', transform, components = {} }: DocumentOptions): void {
  if (!['3.0', '3.1', '3.2'].includes(version)) {
    refuse(
      `The OpenAPI version must be the text '3.0', '3.1' or '3.2', not ${toJsonText(version)}.`,
    );
  }
  if (typeof info?.title !== 'string' || typeof info.version !== 'string') {
    refuse('info needs a title and a version, both as text.');
  }
  if (transform !== undefined && typeof transform !== 'function') {
    refuse('transform must be a function that takes the document.');
  }
  for (const name in components.schemas) {
    if (COMPONENT_NAME.test(name)) continue;
    refuse(`The component name "${name}" may hold only letters, digits, ".", "-" and "_".`);
  }
  for (const [name, scheme] of Object.entries(components.securitySchemes ?? {})) {
    if (version !== '3.0' || scheme.type !== 'mutualTLS') continue;
    refuse(`The security scheme "${name}" is mutualTLS, which needs OpenAPI 3.1 or later.`);
  }
}

/** An operation, a webhook or a callback. */
interface Listed {
  readonly operation: Webhook;
  readonly label: string;
  /** The direction of its request. */
  readonly request: Io;
}

function listOperations(options: DocumentOptions): Listed[] {
  const listed: Listed[] = [];
  const add = (operation: Webhook, path: string, request: Io): void => {
    listed.push({ operation, label: labelOf(operation, path), request });
    for (const name in operation.callbacks) addAll(operation.callbacks[name], opposite(request));
  };
  const addAll = (group: Webhooks | undefined, request: Io): void => {
    for (const name in group) {
      for (const operation of [group[name]].flat()) {
        if (typeof operation?.method !== 'string') {
          refuse(
            `The webhook or callback "${name}" needs a method. Write it as ` +
              "{ method: 'post', body: { content: { 'application/json': schema } } }.",
          );
        }
        add(operation, name, request);
      }
    }
  };
  if (!Array.isArray(options.operations)) refuse('operations must be an array.');
  options.operations.forEach((operation: Operation, index) => {
    if (typeof operation?.method !== 'string' || typeof operation.path !== 'string') {
      refuse(`operations[${index}] needs a method and a path, both as text.`);
    }
    add(operation, operation.path, 'input');
  });
  addAll(options.webhooks, 'output');
  return listed;
}

/** Security Scheme Objects by name. */
export type SecuritySchemes = Readonly<Record<string, object>>;

/** Equal for two schemes that a client uses in the same way. */
function identityOf(scheme: object): string {
  // Cast: any object can be read by a key.
  const { type, in: location, name, scheme: word } = scheme as Record<string, unknown>;
  return JSON.stringify([type, location, name, word]).toLowerCase();
}

/**
 * The schemes of `components`, and those that the operations bring. An entry of `components` may
 * add to an operation's scheme of the same name, but may not contradict it.
 */
function collectSchemes({ components, operations }: DocumentOptions): SecuritySchemes {
  const schemes = new Map<string, object>(Object.entries(components?.securitySchemes ?? {}));
  const merged = new Set<object>();
  for (const operation of operations) {
    for (const [name, scheme] of Object.entries(operation.securitySchemes ?? {})) {
      const earlier = schemes.get(name);
      if (merged.has(scheme) && earlier !== undefined) continue;
      if (earlier !== undefined && identityOf(earlier) !== identityOf(scheme)) {
        throw new StipuleError(
          'STIPULE_OPENAPI_DUPLICATE_NAME',
          `${labelOf(operation, operation.path)} uses the security scheme "${name}", and the ` +
            `document has a different one of that name: ${toJsonText(earlier)}. ` +
            'Rename one, or remove it from components.securitySchemes.',
        );
      }
      schemes.set(name, { ...scheme, ...earlier });
      merged.add(scheme);
    }
  }
  return Object.fromEntries(schemes);
}

/** The `operationId`s that are declared. Throws for one that is repeated. */
function collectIds(listed: readonly Listed[]): Iterable<string> {
  const labels = new Map<string, string>();
  for (const { operation, label } of listed) {
    const id = operation.operationId;
    if (id === undefined) continue;
    if (labels.has(id)) {
      throw new StipuleError(
        'STIPULE_OPENAPI_DUPLICATE_OPERATION_ID',
        `${labels.get(id)} and ${label} both have the operationId "${id}". ` +
          'Rename one, or leave it out to have one derived.',
      );
    }
    labels.set(id, label);
  }
  return labels.keys();
}

const hasUrl = (value: unknown): boolean => isObject(value) && typeof value.url === 'string';
const isText = (value: unknown): boolean => typeof value === 'string';
const isTag = (value: unknown): boolean => isText(isObject(value) ? value.name : value);

function listSpec(expected: string, accepts: (item: unknown) => boolean): OptionSpec {
  return optionSpec(expected, (value) => Array.isArray(value) && value.every(accepts));
}

/** The keys that an object may have. Those with a spec are copied into the document as they are. */
type Keys = ReadonlyMap<string, OptionSpec>;

function keys(names: string, specs: OptionSpecs = {}): Keys {
  const free = names.split(' ').map((name) => [name, ANYTHING] as const);
  return new Map([...free, ...Object.entries(specs)]);
}

const SHARED_SPECS: OptionSpecs = {
  security: listSpec('a list such as [{ scheme: [] }]', isObject),
  servers: listSpec('a list such as [{ url }]', hasUrl),
  externalDocs: optionSpec('an object with a url', hasUrl),
};
const OPTION_KEYS = keys(
  'info version components webhooks schemas integerFormats transform operations onWarning',
  { ...SHARED_SPECS, tags: listSpec("a list such as ['notes'] or [{ name }]", isTag) },
);
const OPERATION_KEYS = keys(
  'method path description operationId parameters body responses callbacks schemas ' +
    'placeholders securitySchemes',
  { ...SHARED_SPECS, tags: listSpec('a list of strings', isText), summary: TEXT, deprecated: FLAG },
);
const LOCATION_KEYS = keys('path query header cookie');
const BODY_KEYS = keys('content streams contentDetails description required');
const RESPONSE_KEYS = keys('summary description headers content streams contentDetails links');
const MEDIA_KEYS = keys('description example examples');
const FORM_KEYS = keys('description example examples encoding');

/** Warns about the operation or the options that are being checked. */
type Warn = (message: string, code?: string) => void;

function checkKeys(object: object | undefined, known: Keys, where: string, warn: Warn): void {
  for (const key in object) {
    const spec = known.get(key);
    if (spec === ANYTHING || key.startsWith('x-')) continue;
    const value: unknown = Reflect.get(object, key);
    if (spec === undefined) {
      const choices = [...known.keys()].join(', ');
      warn(`"${key}" in ${where} is not documented. Use ${choices} or an "x-" key.`);
    } else if (value !== undefined && !spec.accepts(value)) {
      const message = `"${key}" must be ${spec.expected}, or the document is invalid.`;
      warn(message, 'STIPULE_OPENAPI_OPTIONS');
    }
  }
}

function checkSchemeNames(security: unknown, schemes: SecuritySchemes, warn: Warn): void {
  if (!Array.isArray(security)) return;
  for (const name of new Set(security.filter(isObject).flatMap(Object.keys))) {
    // OpenAPI 3.2 also allows the URI of a scheme.
    if (Object.hasOwn(schemes, name) || /[/#]/.test(name)) continue;
    warn(
      `security names "${name}", but no security scheme has that name. ` +
        'Add it to components.securitySchemes, or correct the name.',
      'STIPULE_OPENAPI_UNKNOWN_SCHEME',
    );
  }
}

function fieldsIn(source: SchemaSource | undefined): ReturnType<typeof reflection.getFields> {
  return reflection.isSchema(source) ? reflection.getFields(source) : [];
}

function checkParameters({ parameters }: Webhook, hasSecurity: boolean, warn: Warn): void {
  checkKeys(parameters, LOCATION_KEYS, 'its parameters', warn);
  for (const [name, field] of fieldsIn(parameters?.path)) {
    if (!getOpenAPI(field).hide) continue;
    warn(`The path parameter "${name}" cannot be hidden. Hide the whole operation.`);
  }
  for (const [name, field] of hasSecurity ? [] : fieldsIn(parameters?.header)) {
    if (name.toLowerCase() !== 'authorization' || getOpenAPI(field).hide) continue;
    warn(
      'OpenAPI tools ignore a header parameter named Authorization, so a docs page will not ' +
        'send it. Describe it with a security scheme, or give it OpenAPI({ hide: true }).',
    );
  }
}

function emitWarning({ code, message }: DocumentWarning): void {
  if (typeof process === 'object') process.emitWarning(message, { type: 'StipuleWarning', code });
  else console.warn(message);
}

/** Takes the values of an object that holds schemas, with their direction and their place. */
type SchemaCheck = (schemas: object, io: Io, usedIn: string) => void;

/**
 * Checks the options, and collects the declared `operationId`s and the security schemes. It warns
 * of whatever was declared and would be lost: unknown keys, and names that lead nowhere.
 */
export function surveyOperations(
  options: DocumentOptions,
  checkSchemas?: SchemaCheck,
): { ids: Iterable<string>; schemes: SecuritySchemes } {
  checkHead(options);
  const listed = listOperations(options);
  const schemes = collectSchemes(options);
  const ids = collectIds(listed);
  const { onWarning = emitWarning } = options;
  if (onWarning === false && !checkSchemas) return { ids, schemes };

  let subject = 'The document';
  const warn: Warn = (message, code = 'STIPULE_OPENAPI_IGNORED') => {
    if (onWarning) onWarning({ code, message: `${subject}: ${message}` });
  };
  const checkMessage = (message: OperationResponse, known: Keys, where: string, io: Io): void => {
    const { content, headers, streams, contentDetails } = message;
    checkKeys(message, known, where, warn);
    for (const type in contentDetails) {
      const mediaKeys = formLocationOf(type) ? FORM_KEYS : MEDIA_KEYS;
      checkKeys(contentDetails[type], mediaKeys, `the ${type} content of ${where}`, warn);
    }
    const usedIn = `${where} of ${subject}`;
    if (content) checkSchemas?.(content, io, usedIn);
    if (headers) checkSchemas?.(headers, io, usedIn);
    for (const items of streams ? Object.values(streams) : []) {
      checkSchemas?.('events' in items ? items.events : items, io, usedIn);
    }
  };

  const checked = new Set<OperationResponse>();
  checkKeys(options, OPTION_KEYS, 'the options', warn);
  checkSchemeNames(options.security, schemes, warn);
  for (const { operation, label, request } of listed) {
    const { parameters, body, responses, security } = operation;
    subject = label;
    checkKeys(operation, OPERATION_KEYS, 'the operation', warn);
    checkSchemeNames(security, schemes, warn);
    checkParameters(operation, (security ?? options.security ?? []).length > 0, warn);
    if (parameters) checkSchemas?.(parameters, request, `the parameters of ${label}`);
    if (body) checkMessage(body, BODY_KEYS, 'the body', request);
    for (const status in responses) {
      const response = responses[status] ?? {};
      if (request === 'input' && checked.has(response)) continue;
      checkMessage(response, RESPONSE_KEYS, `the ${status} response`, opposite(request));
      if (request === 'input') checked.add(response);
    }
  }
  return { ids, schemes };
}

/** Throws for another library's schema that cannot be described. */
function checkConverts(schema: unknown, io: Io, usedIn: string): void {
  if (isLibrarySchema(schema)) withErrorContext(`In ${usedIn}`, () => adoptFor(schema, io));
}

/**
 * Finds the mistakes that show without writing any schema. It throws for a repeated `operationId`,
 * component name or security scheme, and for another library's schema that cannot be imported. It
 * gives the warnings that `createDocument` would.
 */
export function checkDocument(options: DocumentOptions): void {
  const checkName = createNameCheck();
  surveyOperations(options, (schemas, io, usedIn) => {
    for (const schema of Object.values(schemas)) {
      if (reflection.isSchema(schema)) checkName(schema, usedIn);
      else checkConverts(schema, io, usedIn);
    }
  });
  for (const [name, schema] of Object.entries(options.components?.schemas ?? {})) {
    checkConverts(schema, 'output', `the component ${name}`);
  }
}

/** Takes each schema of an API, with where it is used, such as `'POST /users'`. */
export type NameCheck = (schema: Validator, usedIn: string) => void;

const holdsName = reflection.createSearch((schema) => findOriginal(schema) !== undefined);

/**
 * Makes a check that throws when it meets a second, different schema under a component's name.
 * It visits each node once, and converts only schemas that share a name.
 */
export function createNameCheck(): NameCheck {
  const seen = new Set<Validator>();
  const owners = new Map<string, { owner: Validator; firstUse: string }>();
  return (root, usedIn) => {
    if (seen.has(root) || !holdsName(root)) return;
    const clashes = (schema: Validator): boolean => {
      const original = findOriginal(schema);
      if (original === undefined) return false;
      const { name, validator } = original;
      const first = entryIn(owners, name, () => ({ owner: validator, firstUse: usedIn }));
      const uses = `, one in ${first.firstUse} and one in ${usedIn}`;
      if (first.owner !== validator) checkAlike(name, first.owner, validator, uses);
      return false;
    };
    reflection.someSchema(root, clashes, seen);
  };
}
