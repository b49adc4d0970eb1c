import { invalidArgument } from '../schema/option-specs.js';
import { toNode } from '../schema/variants.js';
import type { OptionsOf, SchemaOf } from '../types/schema-of.js';
import type {
  AnySchema,
  Brand,
  InferInput,
  InferSchema,
  InferWritten,
} from '../types/validator.js';

type Branded<Value, Name extends string> = Value extends null | undefined
  ? Value
  : Value & Brand<Name>;

/**
 * The same schema, typed so that only what it has validated passes for its output. Nothing changes
 * at run time.
 *
 * @example
 * const UserId = brand(uuid(), 'UserId');
 * type UserId = InferSchema<typeof UserId>; // string & Brand<'UserId'>
 */
export function brand<Schema extends AnySchema, const Name extends string>(
  schema: Schema,
  name: Name,
): SchemaOf<
  Branded<InferSchema<Schema>, Name>,
  InferInput<Schema>,
  Branded<InferWritten<Schema>, Name>,
  OptionsOf<Schema>
> {
  const node = toNode(schema, 'brand');
  if (typeof name !== 'string') throw invalidArgument('brand', 'a name after the schema', name);
  // Cast: the signature gives the result its static type.
  return node as never;
}
