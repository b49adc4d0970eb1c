// Reads an OpenAPI 3 document that anyone may have written, for the client generator and the diff.
import { StipuleError } from '@stipule/core';
import { isObject } from './json-schema/keywords.js';
import { pointerOf } from './plain/references.js';

/** An object of a document, whose members have not been checked. */
export type DocumentObject = Readonly<Record<string, unknown>>;

/** A Parameter Object, with its reference followed. */
export type DocumentParameter = DocumentObject & { readonly name: string; readonly in: string };

/** One operation of a document. */
export interface DocumentOperation {
  /** In upper case. */
  readonly method: string;
  /** The path template, or the name of a webhook. */
  readonly path: string;
  readonly operation: DocumentObject;
  /** Those of the path item, replaced or extended by the operation's own. */
  readonly parameters: readonly DocumentParameter[];
  /** The operation's own requirements, or else the document's. */
  readonly security: readonly DocumentObject[];
}

const METHODS = new Set('get put post delete options head patch trace query'.split(' '));

/** Members whose keys are names that the author chose, so that `default` or `x-id` is no keyword. */
const MAPS = new Set([
  ...['paths', 'webhooks', 'pathItems', 'callbacks', 'parameters', 'requestBodies', 'responses'],
  ...['headers', 'content', 'mediaTypes', 'encoding', 'securitySchemes', 'schemas'],
  ...['properties', 'patternProperties', 'dependentSchemas', '$defs', 'definitions'],
]);

/** Members that hold sample data, in which `$ref` is an ordinary key. */
const DATA = new Set(['example', 'examples', 'default', 'const', 'enum', 'links']);

/** The extensions under which an older version keeps what a newer one has a member for. */
const READ_EXTENSIONS = new Set(['x-itemSchema', 'x-webhooks', 'x-oai-additionalOperations']);

function invalid(place: readonly string[], message: string): StipuleError {
  const prefix = place.length > 0 ? `At ${place.join(' > ')}: ` : '';
  return new StipuleError('STIPULE_OPENAPI_INVALID_DOCUMENT', prefix + message);
}

function objectAt(value: unknown, place: readonly string[]): DocumentObject {
  if (isObject(value)) return value;
  throw invalid(place, 'an object is expected.');
}

function listAt(value: unknown, place: readonly string[]): readonly unknown[] {
  if (value === undefined || value === null) return [];
  if (Array.isArray(value)) return value;
  throw invalid(place, 'a list is expected.');
}

function checkVersion(value: unknown): DocumentObject {
  // In YAML, an unquoted 3.1 is a number.
  if (isObject(value) && /^3(\.\d|$)/.test(String(value.openapi))) return value;
  let found = 'it has no "openapi" member';
  if (isObject(value) && 'openapi' in value) {
    found = `"openapi" is ${JSON.stringify(value.openapi)}`;
  } else if (isObject(value) && 'swagger' in value) found = 'it is Swagger 2, so convert it first';
  throw invalid([], `This is not an OpenAPI 3 document: ${found}.`);
}

/** Throws `STIPULE_OPENAPI_INVALID_DOCUMENT`, naming the place, for what is no OpenAPI 3 document. */
export function readDocument(document: unknown): DocumentReader {
  // The command has read its documents already, to name the file in an error.
  return document instanceof DocumentReader ? document : new DocumentReader(document);
}

/** The style of a parameter or a form field, with OpenAPI's defaults. */
export function styleIn(
  location: string,
  { style: given, explode }: DocumentObject,
): [style: string, isExploded: boolean] {
  const usual = location === 'path' || location === 'header' ? 'simple' : 'form';
  const style = typeof given === 'string' ? given : usual;
  return [style, Boolean(explode ?? (style === 'form' || style === 'cookie'))];
}

/** The schema of one line or event of a stream. */
export function itemSchemaOf(media: DocumentObject): unknown {
  return media.itemSchema ?? media['x-itemSchema'];
}

/** An OpenAPI 3 document in which every reference resolves. */
export class DocumentReader {
  readonly root: DocumentObject;
  readonly operations: readonly DocumentOperation[];
  readonly webhooks: readonly DocumentOperation[];
  readonly #targets = new Map<string, unknown>();

  constructor(document: unknown) {
    this.root = checkVersion(document);
    this.#checkReferences(this.root, [], false);
    this.operations = this.operationsOf(this.root.paths, 'paths');
    this.webhooks = this.operationsOf(this.root.webhooks ?? this.root['x-webhooks'], 'webhooks');
  }

  /** What a `$ref` points at, which may be a further reference. */
  target(reference: string): unknown {
    let target = this.#targets.get(reference);
    if (target !== undefined || !reference.startsWith('#/')) return target;
    target = this.root;
    for (const key of pointerOf(reference)) {
      const holder = Object(target) as DocumentObject;
      target = Object.hasOwn(holder, key) ? holder[key] : undefined;
    }
    this.#targets.set(reference, target);
    return target;
  }

  /** Follows references to their end, and drops their siblings. Other values are returned as is. */
  resolve(value: unknown): unknown {
    while (isObject(value) && typeof value.$ref === 'string') value = this.target(value.$ref);
    return value;
  }

  /** As `resolve`, for an optional object, or one under its keys. Anything else reads as empty. */
  object(value: unknown, ...keys: string[]): DocumentObject {
    const resolved = this.resolve(value);
    if (!isObject(resolved)) return {};
    return keys.reduce<DocumentObject>((holder, key) => this.object(holder[key]), resolved);
  }

  #checkReferences(value: object, place: string[], isMap: boolean): void {
    const { $ref } = value as DocumentObject;
    if (typeof $ref === 'string') this.#checkReference($ref, place);
    for (const [key, member] of Object.entries(value) as [string, unknown][]) {
      if (typeof member !== 'object' || member === null) continue;
      const isSkipped = DATA.has(key) || (key.startsWith('x-') && !READ_EXTENSIONS.has(key));
      if (isSkipped && !isMap) continue;
      place.push(key);
      this.#checkReferences(member, place, !isMap && MAPS.has(key));
      place.pop();
    }
  }

  #checkReference(reference: string, place: readonly string[]): void {
    const followed = new Set<string>();
    for (let next: unknown = reference; typeof next === 'string';) {
      const target = this.target(next);
      let mistake: string | undefined;
      if (!next.startsWith('#')) mistake = 'leaves the file. Bundle the document into one file';
      else if (target === undefined) mistake = 'points at nothing';
      else if (followed.has(next)) mistake = 'leads only to itself';
      if (mistake) throw invalid(place, `the reference "${next}" ${mistake}.`);
      followed.add(next);
      next = isObject(target) ? target.$ref : undefined;
    }
  }

  /** The operations of a map of path items, such as a callback. `group` names it in errors. */
  operationsOf(pathItems: unknown, group: string): DocumentOperation[] {
    const items = Object.entries(objectAt(pathItems ?? {}, [group]));
    return items.flatMap(([path, value]) => {
      if (path.startsWith('x-')) return [];
      const place = [group, path];
      const item: DocumentObject = {
        ...objectAt(this.resolve(value) ?? {}, place),
        ...(value as object),
      };
      const shared = this.#parameters(item, place);
      const others = this.object(item.additionalOperations ?? item['x-oai-additionalOperations']);
      const standard = Object.entries(item).filter(([method]) => METHODS.has(method));
      return [...standard, ...Object.entries(others)].map(([method, entry]) => {
        const here = [...place, method];
        const operation = objectAt(this.resolve(entry), here);
        const parameters = new Map([...shared, ...this.#parameters(operation, here)]);
        const security = listAt(operation.security ?? this.root.security, [...here, 'security']);
        return {
          method: method.toUpperCase(),
          path,
          operation,
          parameters: [...parameters.values()],
          security: security.map((requirement) => objectAt(requirement, [...here, 'security'])),
        };
      });
    });
  }

  /** The parameters of a path item or an operation, each under a key that identifies it. */
  #parameters(holder: DocumentObject, place: readonly string[]): [string, DocumentParameter][] {
    return listAt(holder.parameters, [...place, 'parameters']).map((entry, index) => {
      const parameter = this.object(entry);
      const { name, in: location } = parameter;
      if (typeof name !== 'string' || typeof location !== 'string') {
        throw invalid(
          [...place, 'parameters', String(index)],
          'a parameter needs "name" and "in".',
        );
      }
      const key = `${location} ${location === 'header' ? name.toLowerCase() : name}`;
      return [key, parameter as DocumentParameter];
    });
  }
}
