import { pluginTools, StipuleError, type Validator } from '@stipule/core';
import { toJsonText } from './json-schema/json-value.js';
import { isObject } from './json-schema/keywords.js';
import type { JsonSchema } from './json-schema/types.js';

/** Specification extensions: any key that starts with `x-`. */
export type Extensions = { [extension: `x-${string}`]: unknown };

const STYLES = ['form', 'simple', 'spaceDelimited', 'pipeDelimited', 'deepObject'] as const;

/** How a list or an object is serialized in a parameter. */
export type ParameterStyle = (typeof STYLES)[number];

/** What `OpenAPI` stores. All are annotations but `style` and `explode`, which a server obeys. */
export interface OpenAPIMetadata extends Extensions {
  /** Makes the schema a component. The name stays with this validator, and not with its copies. */
  name?: string;
  description?: string;
  examples?: readonly unknown[];
  deprecated?: boolean;
  /** @deprecated Refused: these are options of the schema itself. */
  readOnly?: boolean;
  writeOnly?: boolean;
  /** Keeps a parameter or a field out of the document. The server still reads and validates it. */
  hide?: boolean;
  /** The `format` keyword, such as `'password'`. It replaces the kind's own, and checks nothing. */
  format?: string;
  style?: ParameterStyle;
  explode?: boolean;
  /** The JSON Schema (2020-12) of a kind made with `defineKind`. */
  schema?: JsonSchema;
}

interface Stored {
  /** The validator that `OpenAPI` was last applied to; core hands the record on to its copies. */
  owner: Validator;
  own: Readonly<OpenAPIMetadata>;
  inherited: Readonly<OpenAPIMetadata>;
}

type Expectation = [wanted: string, test: (value: unknown) => boolean];

/** The characters that OpenAPI allows in the name of a component. */
export const COMPONENT_NAME = /^[\w.-]+$/;

const FLAG: Expectation = ['true or false', (value) => typeof value === 'boolean'];

const EXPECTATIONS = new Map<string, Expectation>([
  [
    'name',
    [
      'text of letters, digits, ".", "-" and "_"',
      (value) => typeof value === 'string' && COMPONENT_NAME.test(value),
    ],
  ],
  ['description', ['text', (value) => typeof value === 'string']],
  ['examples', ['an array', Array.isArray]],
  ['deprecated', FLAG],
  ['hide', FLAG],
  ['format', ['a string that is not empty', (value) => typeof value === 'string' && value !== '']],
  ['style', [`one of ${STYLES.join(', ')}`, (value) => STYLES.some((style) => style === value)]],
  ['explode', FLAG],
  ['schema', ['a JSON Schema object', isObject]],
]);

const NONE: Readonly<OpenAPIMetadata> = Object.freeze({});
const SLOT = 'metadata';

function refuse(message: string): never {
  throw new StipuleError('STIPULE_OPENAPI_METADATA', `OpenAPI(): ${message}.`);
}

function checkMetadata(metadata: OpenAPIMetadata): void {
  if (!isObject(metadata)) refuse('the argument must be an object');
  // What cannot be written throws here, where the stack still shows which schema it is.
  toJsonText({ ...metadata, schema: undefined });
  for (const [key, value] of Object.entries(metadata)) {
    if (key.startsWith('x-')) continue;
    if (key === 'readOnly' || key === 'writeOnly') {
      refuse(`"${key}" is an option of the schema itself: write schema.with({ ${key}: true })`);
    }
    const [wanted, test] =
      EXPECTATIONS.get(key) ??
      refuse(`"${key}" is unknown; use ${[...EXPECTATIONS.keys()].join(', ')} or an "x-" key`);
    if (value !== undefined && !test(value)) refuse(`"${key}" must be ${wanted}`);
  }
}

function store(root: Validator, metadata: OpenAPIMetadata): void {
  checkMetadata(metadata);
  const merged = Object.entries({ ...getOpenAPI(root), ...metadata });
  const own: OpenAPIMetadata = Object.fromEntries(
    merged.filter(([, value]) => value !== undefined),
  );
  const { name, ...inherited } = own;
  pluginTools.setData<Stored>(scope, root, SLOT, {
    owner: root,
    own: Object.freeze(own),
    inherited: name === undefined ? own : Object.freeze(inherited),
  });
}

const [scope, activate] = pluginTools.registerPlugin({ name: 'openapi', onPlugin: store });

/**
 * The plugin that annotates a schema for the OpenAPI document.
 *
 * @example
 * const User = plugin(nested({ name: string() }), OpenAPI({ name: 'User' }));
 * const Password = plugin(string({ minLength: 12 }), OpenAPI({ format: 'password' }));
 */
export const OpenAPI = activate;

/**
 * What `OpenAPI` stored on a schema, or an empty object. A copy has all of it but the name.
 *
 * @example
 * getOpenAPI(User).name; // 'User'
 */
export function getOpenAPI(schema: Validator): Readonly<OpenAPIMetadata> {
  const stored = pluginTools.getData<Stored>(scope, schema, SLOT);
  if (stored === null) return NONE;
  return stored.owner === schema ? stored.own : stored.inherited;
}
