import { reflection, type Validator } from '@stipule/core';
import { areAlike } from '../convert/converter.js';
import { findOriginal } from '../convert/copies.js';
import { isObject } from '../json-schema/keywords.js';
import { duplicateName } from '../json-schema/names.js';
import { getOpenAPI } from '../metadata.js';
import { formLocationOf } from './encoding.js';
import { describeMissingMethod, labelOf, listOperations, OperationIds } from './list-operations.js';
import { collectSecuritySchemes, type SecuritySchemes } from './security.js';
import type {
  DocumentOptions,
  DocumentWarning,
  Operation,
  OperationBody,
  OperationResponse,
  SchemaSource,
  SecurityRequirement,
  Webhook,
} from './types.js';

function checkComponentNames(operation: Operation, checkName: NameCheck): void {
  const label = labelOf(operation, operation.path);
  const check = (holder: object | undefined, part: string): void => {
    if (holder === undefined) return;
    for (const schema of Object.values(holder)) {
      if (reflection.isSchema(schema)) checkName(schema, `the ${part} of ${label}`);
    }
  };
  check(operation.parameters, 'parameters');
  check(operation.body?.content, 'body');
  for (const items of Object.values(operation.body?.streams ?? {})) check(items, 'body');
  for (const [status, response] of Object.entries(operation.responses ?? {})) {
    const part = `${status} response`;
    check(response.content, part);
    check(response.headers, part);
    for (const items of Object.values(response.streams ?? {})) {
      check('events' in items ? items.events : items, part);
    }
  }
}

/**
 * Finds the mistakes that show without converting any schema, which is cheap enough for a server's
 * boot. It throws for a repeated `operationId`, component name or security scheme, and gives the
 * warnings that `createDocument` would.
 */
export function checkDocument(options: DocumentOptions): void {
  const ids = new OperationIds();
  const checkName = createNameCheck();
  for (const operation of options.operations) {
    checkComponentNames(operation, checkName);
    ids.reserve(operation, operation.path);
  }
  reportWarnings(options, collectSecuritySchemes(options));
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
  const owners = new Map<string, { readonly schemas: Set<Validator>; readonly usedIn: string }>();
  return (root, usedIn) => {
    if (seen.has(root) || !holdsName(root)) return;
    const clashes = (schema: Validator): boolean => {
      const original = findOriginal(schema, nameOf);
      if (original === undefined) return false;
      const { name, validator } = original;
      const owner = owners.get(name) ?? { schemas: new Set([validator]), usedIn };
      const [first = validator] = owner.schemas;
      if (!owner.schemas.has(validator) && !areAlike(first, validator)) {
        throw duplicateName(name, `, one in ${owner.usedIn} and one in ${usedIn}`);
      }
      owner.schemas.add(validator);
      owners.set(name, owner);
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

const isText = (value: unknown): boolean => typeof value === 'string';
const isFlag = (value: unknown): boolean => typeof value === 'boolean';
const isListOf = (test: (item: unknown) => boolean) => (value: unknown) =>
  Array.isArray(value) && value.every(test);
const hasUrl = (value: unknown): boolean => isObject(value) && isText(value.url);

/** The keys of an operation that are copied as they are, and what OpenAPI wants there. */
const COPIED_TYPES = [
  { key: 'summary', expected: 'a string', test: isText },
  { key: 'tags', expected: 'a list of strings', test: isListOf(isText) },
  { key: 'deprecated', expected: 'true or false', test: isFlag },
  { key: 'security', expected: 'a list such as [{ scheme: [] }]', test: isListOf(isObject) },
  { key: 'servers', expected: 'a list such as [{ url }]', test: isListOf(hasUrl) },
  { key: 'externalDocs', expected: 'an object with a url', test: hasUrl },
] as const;

const isTag = (value: unknown): boolean => isText(isObject(value) ? value.name : value);

/** The same for the options of a document. */
const HEAD_TYPES = [
  { key: 'tags', expected: "a list such as ['notes'] or [{ name }]", test: isListOf(isTag) },
  ...COPIED_TYPES.filter(({ key }) => ['security', 'servers', 'externalDocs'].includes(key)),
] as const;

function checkTypes(
  object: Partial<Record<(typeof COPIED_TYPES)[number]['key'], unknown>>,
  types: typeof COPIED_TYPES | typeof HEAD_TYPES,
  report: Report,
): void {
  for (const { key, expected, test } of types) {
    if (object[key] === undefined || test(object[key])) continue;
    report('STIPULE_OPENAPI_OPTIONS', `"${key}" must be ${expected}, or the document is invalid.`);
  }
}

function checkOperation(operation: Webhook, report: Report): void {
  checkKeys(operation, OPERATION_KEYS, 'the operation', report);
  checkTypes(operation, COPIED_TYPES, report);
  checkMessage(operation.body, BODY_KEYS, 'the body', report);
  for (const [status, response] of Object.entries(operation.responses ?? {})) {
    checkMessage(response, RESPONSE_KEYS, `the ${status} response`, report);
  }
}

function emitWarning({ code, message }: DocumentWarning): void {
  if (typeof process === 'object') process.emitWarning(message, { type: 'StipuleWarning', code });
  else console.warn(message);
}

/** Warns of whatever was declared and would be lost: unknown keys, names that lead nowhere. */
export function reportWarnings(options: DocumentOptions, schemes: SecuritySchemes): void {
  const { onWarning = emitWarning } = options;
  if (onWarning === false) return;
  const reportOnDocument: Report = (code, message) => onWarning({ code, message });
  checkKeys(options, OPTION_KEYS, 'the options', reportOnDocument);
  const reportOnHead: Report = (code, message) =>
    reportOnDocument(code, `The document's ${message}`);
  checkTypes(options, HEAD_TYPES, reportOnHead);
  checkSchemeNames(options.security, schemes, reportOnHead);

  for (const [operation, path] of listOperations(options)) {
    const missingMethod = describeMissingMethod([operation, path]);
    if (missingMethod !== undefined) {
      reportOnDocument('STIPULE_OPENAPI_OPTIONS', missingMethod);
      continue;
    }
    const report: Report = (code, message) =>
      reportOnDocument(code, `${labelOf(operation, path)}: ${message}`);
    const security = operation.security ?? options.security ?? [];
    checkOperation(operation, report);
    checkParameters(operation, security.length > 0, report);
    checkSchemeNames(operation.security, schemes, report);
  }
}
