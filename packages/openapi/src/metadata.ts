import {
  bytes,
  integer,
  ip,
  pluginTools,
  reflection,
  StipuleError,
  string,
  url,
  type Validator,
} from '@stipule/core';
import {
  checkOptions,
  choiceSpec,
  FLAG,
  LIST,
  optionSpec,
  type OptionSpecs,
  TEXT,
} from '@stipule/core/internal';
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
  /** Keeps a parameter or a field out of the document. The server still reads and validates it. */
  hide?: boolean;
  /** The `format` keyword, such as `'password'`. A standard one must be one that the schema checks. */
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

/** The characters that OpenAPI allows in the name of a component. */
export const COMPONENT_NAME = /^[\w.-]+$/;

const SPECS: OptionSpecs = {
  name: optionSpec(
    'text of letters, digits, ".", "-" and "_"',
    (value) => typeof value === 'string' && COMPONENT_NAME.test(value),
  ),
  description: TEXT,
  examples: LIST,
  deprecated: FLAG,
  hide: FLAG,
  format: optionSpec('a string that is not empty', (value) => TEXT.accepts(value) && value !== ''),
  style: choiceSpec(...STYLES),
  explode: FLAG,
  schema: optionSpec('a JSON Schema object', isObject),
};

/** The formats that clients expect a server to check, with the schema that checks each. */
const KINDS_BY_FORMAT = new Map([
  ['email', 'email()'],
  ['idn-email', 'email({ international: true })'],
  ['uuid', 'uuid()'],
  ['hostname', 'hostname()'],
  ['uri', 'url()'],
  ['url', 'url()'],
  ['date', 'dateISO()'],
  ['time', 'timeISO()'],
  ['date-time', 'date() or datetimeISO()'],
  ['ipv4', 'ip({ version: 4 })'],
  ['ipv6', 'ip({ version: 6 })'],
  ['byte', 'bytes()'],
]);

/** The other formats of JSON Schema. Only a pattern or a test of the user's can check these. */
const OTHER_FORMATS =
  /^(?:duration|idn-hostname|iri|[iu]ri-reference|uri-template|(?:relative-)?json-pointer|regex)$/;
const INTEGER_FORMAT = /^(u?)int(8|16|32)$/;

const NONE: Readonly<OpenAPIMetadata> = Object.freeze({});
const CODE = 'STIPULE_OPENAPI_METADATA';
const SLOT = 'metadata';

function refuse(message: string): never {
  throw new StipuleError(CODE, `OpenAPI(): ${message}.`);
}

function checkMetadata(metadata: OpenAPIMetadata): void {
  for (const key of ['readOnly', 'writeOnly']) {
    if (!isObject(metadata) || !(key in metadata)) continue;
    refuse(`"${key}" is an option of the schema itself: write schema.with({ ${key}: true })`);
  }
  checkOptions('OpenAPI()', metadata, SPECS, { code: CODE, extensions: true });
  // What cannot be written throws here, where the stack still shows which schema it is.
  toJsonText({ ...metadata, schema: undefined });
}

/** Whether a schema is of the built-in kind that `create` makes. */
export function isKind(schema: Validator, create: () => Validator): boolean {
  return reflection.getBuiltInId(schema) === reflection.getBuiltInId(create());
}

/** Whether the schema's kind has this format. */
function hasFormat(schema: Validator, format: string): boolean {
  if (isKind(schema, ip)) return format === `ipv${String(reflection.getOptions(schema).version)}`;
  if (isKind(schema, url)) return format === 'uri' || format === 'url';
  if (isKind(schema, bytes)) return format === 'byte';
  return reflection.getTextForms(schema).some((form) => form.format === format);
}

/** What to write so that the server checks a standard format; undefined if it already does. */
function missingCheck(schema: Validator, format: string): string | undefined {
  // Only its author knows what a kind of the user's, a class or a codec checks.
  if (reflection.getBuiltInId(schema) === undefined) return undefined;
  if (!reflection.hasJsonForm(schema) || reflection.getKindTraits(schema).isOpaque) {
    return undefined;
  }
  const options = reflection.getOptions(schema);
  const [, unsigned, bits] = INTEGER_FORMAT.exec(format) ?? [];
  if (bits !== undefined) {
    const least = unsigned ? 0 : -(2 ** (Number(bits) - 1));
    const most = least + 2 ** Number(bits) - 1;
    const fits = isKind(schema, integer) && isWithin(options, least, most);
    return fits ? undefined : `integer({ min: ${least}, max: ${most} })`;
  }
  if (!OTHER_FORMATS.test(format)) {
    return hasFormat(schema, format) ? undefined : KINDS_BY_FORMAT.get(format);
  }
  const hasCheck = !isKind(schema, string) || (options.match ?? options.tests) !== undefined;
  return hasCheck ? undefined : 'a pattern() or a test() that checks it';
}

/** Whether an integer's bounds keep it from `least` to `most`. */
export function isWithin(
  { min, max, exclusiveMin, exclusiveMax }: Readonly<Record<string, unknown>>,
  least: number,
  most: number,
): boolean {
  const fixed = (bound: unknown): number => (typeof bound === 'number' ? bound : NaN);
  const hasFloor = fixed(min) > least - 1 || fixed(exclusiveMin) >= least - 1;
  return hasFloor && (fixed(max) < most + 1 || fixed(exclusiveMax) <= most + 1);
}

function store(root: Validator, metadata: OpenAPIMetadata): void {
  checkMetadata(metadata);
  const check = metadata.format === undefined ? undefined : missingCheck(root, metadata.format);
  if (check !== undefined) {
    refuse(`the format "${metadata.format}" would be documented and not checked. Use ${check}`);
  }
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
