import type { Validator } from '@stipule/core';
import { checkOptions, choiceSpec, OBJECT } from '@stipule/core/internal';
import { asSchema } from '../json-schema/combine.js';
import { isObject } from '../json-schema/keywords.js';
import type { JsonSchema, Target } from '../json-schema/types.js';
import { TARGETS } from '../json-schema/writer.js';
import { baseWithin, locateRoot } from '../plain/references.js';
import { importedSchemas } from '../plain/written.js';
import { Builder } from './builder.js';
import { cannotImport, isOneWay, PartCache } from './parts.js';

/** The options of `fromJsonSchema`. */
export interface FromJsonSchemaOptions {
  /** By default `$schema` or `root` decides, or else it is `'draft-2020-12'`. */
  readonly dialect?: Target | undefined;
  /** The document in which `#/…` is resolved. Schemas from one root share their parts. */
  readonly root?: object | undefined;
}

/** What has been imported from one document, in one dialect. */
interface Imports {
  readonly parts: PartCache;
  readonly builder: Builder;
  /** The name of each schema under `components.schemas`. */
  readonly names: ReadonlyMap<unknown, string>;
}

const OPTIONS = { dialect: choiceSpec(...TARGETS), root: OBJECT };

const importsByRoot = new WeakMap<object, Map<Target, Imports>>();

function dialectOf(schema: JsonSchema, root: JsonSchema): Target {
  const address = schema.$schema ?? root.$schema;
  if (typeof address !== 'string') {
    const isOld = root.swagger !== undefined || /^3\.0\b/.test(String(root.openapi));
    return isOld ? 'openapi-3.0' : 'draft-2020-12';
  }
  if (/json-schema\.org\/draft-0[467]\//.test(address)) return 'draft-07';
  if (/json-schema\.org\/(?:draft\/20|schema)|spec\.openapis\.org/.test(address)) {
    return 'draft-2020-12';
  }
  throw cannotImport('#/$schema', `"${address}" is no known dialect. Give the option "dialect".`);
}

function importsOf(root: JsonSchema, dialect: Target): Imports {
  const byDialect = importsByRoot.get(root) ?? new Map<Target, Imports>();
  let imports = byDialect.get(dialect);
  if (imports === undefined) {
    const components = Object.entries(asSchema(asSchema(root.components).schemas));
    imports = {
      parts: new PartCache(dialect),
      builder: new Builder({ dialect }, new Builder({ dialect })),
      names: new Map(components.map(([name, schema]) => [schema, name])),
    };
    importsByRoot.set(root, byDialect.set(dialect, imports));
  }
  return imports;
}

/**
 * A Stipule schema that gives a JSON Schema's verdict. It throws for a keyword that it cannot
 * enforce. An object with `properties`, and no word on other keys, strips them.
 *
 * @example
 * const Pet = fromJsonSchema<Pet>({ $ref: '#/components/schemas/Pet' }, { root: document });
 */
export function fromJsonSchema<Value = unknown>(
  schema: object | boolean,
  options: FromJsonSchemaOptions = {},
): Validator<Value> {
  const given: unknown = options;
  checkOptions('fromJsonSchema()', given, OPTIONS, {
    code: 'STIPULE_OPENAPI_OPTIONS',
  });
  // Read as JSON Schema, a library's schema would have no keywords, and so pass every value.
  const isInstance = isObject(schema) && Object.values(schema).some((v) => typeof v === 'function');
  if (isInstance || (isObject(schema) && '~standard' in schema && !('$schema' in schema))) {
    throw cannotImport(
      '#',
      'it is no JSON Schema. For Zod and the like, use fromStandardSchema().',
    );
  }
  const root = asSchema(options.root ?? schema);
  const dialect = options.dialect ?? dialectOf(asSchema(schema), root);
  // A schema without a root shares nothing, so that a later change to it is seen.
  const { parts, builder, names } = importsOf(options.root ? root : { ...root }, dialect);
  const name = names.get(schema);
  const reference = name === undefined ? undefined : `#/components/schemas/${name}`;
  const { base } = locateRoot(root);
  const located = { schema, root, base: schema === root ? base : baseWithin(schema, base) };
  const part = parts.read(located, reference ?? '#');
  part.reference ??= reference;

  // A `readOnly` here would make the schema pass any value, so only a property's counts.
  const writeOnly = isOneWay([part], 'writeOnly') || undefined;
  const imported = builder.import([part]).with({ default: builder.defaultOf([part]), writeOnly });
  importedSchemas.set(imported, () => ({ dialect, originals: [part] }));
  // Cast: only the caller knows the type.
  return imported as Validator<Value>;
}
