// The checks that need no converted schema: unique ids and names, and warnings.
import { reflection, StipuleError, type Validator } from '@stipule/core';
import {
  capitalize,
  FLAG,
  type OptionSpec,
  optionSpec,
  type OptionSpecs,
} from '@stipule/core/internal';
import { createNameOwners, findOriginal } from '../convert/converter.js';
import { adoptFor, isLibrarySchema } from '../import/from-standard-schema.js';
import { invalidOptions } from '../invalid-options.js';
import { toJson } from '../json-schema/json-value.js';
import { isObject } from '../json-schema/keywords.js';
import { NamePool } from '../json-schema/names.js';
import { type Io, opposite } from '../json-schema/types.js';
import { getOpenAPI } from '../metadata.js';
import { formLocationOf } from './resolve-style.js';
import type {
  DocumentOptions,
  DocumentWarning,
  OperationBody,
  OperationResponse,
  SchemaSource,
  SecurityRequirement,
  Webhook,
  Webhooks,
} from './types.js';

/** How messages name an operation: `GET /users/{id}`. */
export function labelOf(operation: Webhook, path: string): string {
  return `${operation.method.toUpperCase()} ${path}`;
}

/** Calls `visit` for each operation, with its path, webhook name or callback URL expression. */
function forEachOperation(
  { operations, webhooks }: DocumentOptions,
  visit: (operation: Webhook, path: string, request: Io) => void,
): void {
  const visitOne = (operation: Webhook, path: string, request: Io): void => {
    if (typeof operation?.method !== 'string') {
      throw invalidOptions(
        `The webhook or callback "${path}" needs a method. Write it as ` +
          "{ method: 'post', body: { content: { 'application/json': schema } } }.",
      );
    }
    visit(operation, path, request);
    for (const group of Object.values(operation.callbacks ?? {})) {
      visitAll(group, opposite(request));
    }
  };
  const visitAll = (group: Webhooks | undefined, request: Io): void => {
    for (const [path, entry] of Object.entries(group ?? {})) {
      for (const operation of [entry].flat()) visitOne(operation, path, request);
    }
  };
  for (const operation of operations) visitOne(operation, operation.path, 'input');
  visitAll(webhooks, 'output');
}

const WORD = /[\p{L}\p{N}]+/gu;

/** Keeps the `operationId`s of a document unique. */
export class OperationIds {
  readonly #pool = new NamePool();
  readonly #users = new Map<string, string>();

  /** Takes the id that an operation declares. Call it for all of them before `idOf`. */
  reserve(operation: Webhook, path: string): void {
    const { operationId } = operation;
    if (operationId === undefined) return;
    const label = labelOf(operation, path);
    if (!this.#pool.claim(operationId)) {
      throw new StipuleError(
        'STIPULE_OPENAPI_DUPLICATE_OPERATION_ID',
        `${this.#users.get(operationId)} and ${label} both have the operationId "${operationId}". ` +
          'Rename one, or leave it out to have one derived.',
      );
    }
    this.#users.set(operationId, label);
  }

  /** The declared id, or else one like `getUsersById` for `GET /users/{id}`. */
  idOf(operation: Webhook, path: string): string {
    if (operation.operationId !== undefined) return operation.operationId;
    const words = path.replaceAll('{', ' by ').match(WORD) ?? ['root'];
    return this.#pool.derive(operation.method.toLowerCase() + words.map(capitalize).join(''));
  }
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
function collectSecuritySchemes(options: DocumentOptions): SecuritySchemes {
  const schemes = new Map<string, object>(
    Object.entries(options.components?.securitySchemes ?? {}),
  );
  const merged = new Set<object>();
  for (const operation of options.operations) {
    for (const [name, scheme] of Object.entries(operation.securitySchemes ?? {})) {
      const earlier = schemes.get(name);
      if (merged.has(scheme) && earlier !== undefined) continue;
      if (earlier !== undefined && identityOf(earlier) !== identityOf(scheme)) {
        throw new StipuleError(
          'STIPULE_OPENAPI_DUPLICATE_NAME',
          `${labelOf(operation, operation.path)} uses the security scheme "${name}", and the ` +
            `document has a different one of that name: ${JSON.stringify(toJson(earlier))}. ` +
            'Rename one, or remove it from components.securitySchemes.',
        );
      }
      schemes.set(name, { ...scheme, ...earlier });
      merged.add(scheme);
    }
  }
  return Object.fromEntries(schemes);
}

/** Converts a library's schema, which throws if it cannot be described. */
function checkConverts(schema: unknown, io: Io, usedIn: string): void {
  try {
    if (isLibrarySchema(schema)) adoptFor(schema, io);
  } catch (cause) {
    if (!(cause instanceof StipuleError)) throw cause;
    throw new StipuleError(cause.code, `In ${usedIn}: ${cause.message}`, { cause });
  }
}

function checkSchemas(operation: Webhook, label: string, request: Io, checkName: NameCheck): void {
  const check = (holder: object | undefined, part: string, io = request): void => {
    if (holder === undefined) return;
    for (const schema of Object.values(holder)) {
      if (reflection.isSchema(schema)) checkName(schema, `the ${part} of ${label}`);
      else checkConverts(schema, io, `the ${part} of ${label}`);
    }
  };
  check(operation.parameters, 'parameters');
  check(operation.body?.content, 'body');
  for (const items of Object.values(operation.body?.streams ?? {})) check(items, 'body');
  for (const [status, response] of Object.entries(operation.responses ?? {})) {
    const [part, io] = [`${status} response`, opposite(request)];
    check(response.content, part, io);
    check(response.headers, part, io);
    for (const items of Object.values(response.streams ?? {})) {
      check('events' in items ? items.events : items, part, io);
    }
  }
}

/**
 * Finds the mistakes that show without writing any schema, which is cheap enough for a server's
 * boot. It throws for a repeated `operationId`, component name or security scheme, and for
 * another library's schema that cannot be imported. It gives the warnings that `createDocument` would.
 */
export function checkDocument(options: DocumentOptions): void {
  const checkName = createNameCheck();
  forEachOperation(options, (operation, path, request) =>
    checkSchemas(operation, labelOf(operation, path), request, checkName),
  );
  for (const [name, schema] of Object.entries(options.components?.schemas ?? {})) {
    checkConverts(schema, 'output', `the component ${name}`);
  }
  surveyOperations(options);
}

/** Takes each schema of an API, with where it is used, such as `'POST /users'`. */
export type NameCheck = (schema: Validator, usedIn: string) => void;

function nameOf(schema: Validator): string | undefined {
  return getOpenAPI(schema).name;
}

const holdsName = reflection.createSearch((schema) => findOriginal(schema, nameOf) !== undefined);

/**
 * Makes a check that throws when it meets a second, different schema under a component's name.
 * It visits each node once, and converts only schemas that share a name.
 */
export function createNameCheck(): NameCheck {
  const seen = new Set<Validator>();
  const claim = createNameOwners();
  return (root, usedIn) => {
    if (seen.has(root) || !holdsName(root)) return;
    const clashes = (schema: Validator): boolean => {
      const original = findOriginal(schema, nameOf);
      if (original) claim(original.name, original.validator, usedIn);
      return false;
    };
    reflection.someSchema(root, clashes, seen);
  };
}

function keys(names: string): ReadonlySet<string> {
  return new Set(names.split(' '));
}

const OPTION_KEYS = keys(
  'info version servers tags security externalDocs components webhooks schemas ' +
    'integerFormats transform operations onWarning',
);
const OPERATION_KEYS = keys(
  'method path summary description tags operationId deprecated security externalDocs servers ' +
    'parameters body responses callbacks schemas placeholders securitySchemes',
);
const LOCATION_KEYS = keys('path query header cookie');
const BODY_KEYS = keys('content streams contentDetails description required');
const RESPONSE_KEYS = keys('summary description headers content streams contentDetails links');
const MEDIA_KEYS = keys('description example examples');
const FORM_KEYS = keys('description example examples encoding');

/** Reports something about the operation or the options that are being checked. */
type Report = (code: string, message: string) => void;

const IGNORED = 'STIPULE_OPENAPI_IGNORED';

function checkKeys(
  object: object | undefined,
  known: ReadonlySet<string>,
  where: string,
  report: Report,
): void {
  for (const key in object) {
    if (known.has(key) || key.startsWith('x-')) continue;
    const choices = [...known].join(', ');
    report(IGNORED, `"${key}" in ${where} is not documented. Use ${choices} or an "x-" key.`);
  }
}

function checkMessage(
  message: OperationBody | OperationResponse | undefined,
  known: ReadonlySet<string>,
  where: string,
  report: Report,
): void {
  checkKeys(message, known, where, report);
  if (message?.contentDetails === undefined) return;
  for (const [mediaType, details] of Object.entries(message.contentDetails)) {
    const mediaKeys = formLocationOf(mediaType) ? FORM_KEYS : MEDIA_KEYS;
    checkKeys(details, mediaKeys, `the ${mediaType} content of ${where}`, report);
  }
}

function checkSchemeNames(
  requirements: readonly SecurityRequirement[] | undefined,
  schemes: SecuritySchemes,
  report: Report,
): void {
  if (!Array.isArray(requirements)) return;
  for (const name of new Set(requirements.flatMap((each: object) => Object.keys(each ?? {})))) {
    // OpenAPI 3.2 also allows the URI of a scheme.
    if (Object.hasOwn(schemes, name) || /[/#]/.test(name)) continue;
    report(
      'STIPULE_OPENAPI_UNKNOWN_SCHEME',
      `security names "${name}", but no security scheme has that name. ` +
        'Add it to components.securitySchemes, or correct the name.',
    );
  }
}

function fieldsIn(source: SchemaSource | undefined): ReturnType<typeof reflection.getFields> {
  return reflection.isSchema(source) ? reflection.getFields(source) : [];
}

function checkParameters({ parameters }: Webhook, hasSecurity: boolean, report: Report): void {
  checkKeys(parameters, LOCATION_KEYS, 'its parameters', report);
  for (const [name, field] of fieldsIn(parameters?.path)) {
    if (getOpenAPI(field).hide !== true) continue;
    report(IGNORED, `The path parameter "${name}" cannot be hidden. Hide the whole operation.`);
  }
  for (const [name, field] of hasSecurity ? [] : fieldsIn(parameters?.header)) {
    if (name.toLowerCase() !== 'authorization' || getOpenAPI(field).hide === true) continue;
    report(
      IGNORED,
      'OpenAPI tools ignore a header parameter named Authorization, so a docs page will not ' +
        'send it. Describe it with a security scheme, or give it OpenAPI({ hide: true }).',
    );
  }
}

const hasUrl = (value: unknown): boolean => isObject(value) && typeof value.url === 'string';
const isText = (value: unknown): boolean => typeof value === 'string';
const isTag = (value: unknown): boolean => isText(isObject(value) ? value.name : value);

function listSpec(expected: string, accepts: (item: unknown) => boolean): OptionSpec {
  return optionSpec(expected, (value) => Array.isArray(value) && value.every(accepts));
}

/** The options that are copied into the document as they are, and what OpenAPI wants there. */
const HEAD_TYPES: OptionSpecs = {
  tags: listSpec("a list such as ['notes'] or [{ name }]", isTag),
  security: listSpec('a list such as [{ scheme: [] }]', isObject),
  servers: listSpec('a list such as [{ url }]', hasUrl),
  externalDocs: optionSpec('an object with a url', hasUrl),
};

const OPERATION_TYPES: OptionSpecs = {
  ...HEAD_TYPES,
  tags: listSpec('a list of strings', isText),
  summary: optionSpec('a string', isText),
  deprecated: FLAG,
};

function checkTypes(object: object, specs: OptionSpecs, report: Report): void {
  for (const [key, spec] of Object.entries(specs)) {
    const value: unknown = Reflect.get(object, key);
    if (value === undefined || spec.accepts(value)) continue;
    report(
      'STIPULE_OPENAPI_OPTIONS',
      `"${key}" must be ${spec.expected}, or the document is invalid.`,
    );
  }
}

function emitWarning({ code, message }: DocumentWarning): void {
  if (typeof process === 'object') process.emitWarning(message, { type: 'StipuleWarning', code });
  else console.warn(message);
}

/**
 * Collects the declared `operationId`s and the security schemes. It warns of whatever was declared
 * and would be lost: unknown keys, and names that lead nowhere.
 */
export function surveyOperations(options: DocumentOptions): {
  ids: OperationIds;
  schemes: SecuritySchemes;
} {
  const { onWarning = emitWarning } = options;
  const ids = new OperationIds();
  const schemes = collectSecuritySchemes(options);
  forEachOperation(options, (operation, path) => ids.reserve(operation, path));
  if (onWarning === false) return { ids, schemes };

  const reportAs =
    (prefix: string): Report =>
    (code, message) =>
      onWarning({ code, message: prefix + message });
  checkKeys(options, OPTION_KEYS, 'the options', reportAs(''));
  checkTypes(options, HEAD_TYPES, reportAs("The document's "));
  checkSchemeNames(options.security, schemes, reportAs("The document's "));
  forEachOperation(options, (operation, path) => {
    const report = reportAs(`${labelOf(operation, path)}: `);
    checkKeys(operation, OPERATION_KEYS, 'the operation', report);
    checkTypes(operation, OPERATION_TYPES, report);
    checkMessage(operation.body, BODY_KEYS, 'the body', report);
    for (const [status, response] of Object.entries(operation.responses ?? {})) {
      checkMessage(response, RESPONSE_KEYS, `the ${status} response`, report);
    }
    checkParameters(operation, (operation.security ?? options.security ?? []).length > 0, report);
    checkSchemeNames(operation.security, schemes, report);
  });
  return { ids, schemes };
}
