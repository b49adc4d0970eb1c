import { verifyOneWay } from '../analysis/verify.js';
import { compile } from '../compiler/compile.js';
import { errorOf } from '../runtime/issues.js';
import { Run, type RunOptions, hasFailed } from '../runtime/run.js';
import { toNode } from '../schema/variants.js';
import type { AnySchema, InferInput, InferSchema } from '../types/validator.js';
import { compiledSchema, modeOf, verifiedRoot } from '../validator/validator.js';

/**
 * Whether a value passes.
 *
 * @example
 * isValidSync(integer(), '12', { coerce: true }); // true
 */
export function isValidSync<Schema extends AnySchema>(
  schema: Schema,
  value: unknown,
  run?: RunOptions,
): value is InferInput<Schema> {
  return compiledSchema(toNode(schema, 'isValidSync')).passes(value, run);
}

/**
 * Whether a value passes, async steps included.
 *
 * @example
 * await isValid(file({ exists: true }), 'package.json');
 */
export async function isValid(
  schema: AnySchema,
  value: unknown,
  run?: RunOptions,
): Promise<boolean> {
  return (await compiledSchema(toNode(schema, 'isValid')).checkAsync(value, run)).ok;
}

/**
 * Applies defaults, coercion and transforms, and no constraint or test. A missing value stays
 * missing; one of the wrong type throws a `SchemaError`.
 *
 * @example
 * cast(string({ trim: true, minLength: 5 }), ' a '); // 'a'
 */
export function cast<Schema extends AnySchema>(
  schema: Schema,
  value?: unknown,
  options?: RunOptions,
): InferSchema<Schema> {
  const node = verifiedRoot(toNode(schema, 'cast'), 'readOnly');
  const run = new Run(options);
  const output = compile(node, modeOf('cast', options)).run(value, run, undefined);
  if (hasFailed(run)) throw errorOf(run);
  return output;
}

/**
 * Throws now what would show at a schema's first use, such as a ref to no field.
 *
 * @example
 * verify(nested({ low: number(), high: number({ min: ref('low') }) }));
 */
export function verify(schema: AnySchema): void {
  const node = toNode(schema, 'verify');
  verifiedRoot(node, 'readOnly');
  verifyOneWay(node, 'writeOnly');
}

/**
 * Generates now the code that calls with these settings would generate at their first use.
 *
 * @example
 * precompile(nested({ page: integer() }), { coerce: true });
 */
export function precompile(schema: AnySchema, run?: RunOptions): void {
  const node = toNode(schema, 'precompile');
  compiledSchema(node).precompile(run);
}
