import { reflection } from '@stipule/core';
import { anyOf, both, must } from '../../json-schema/combine.js';
import type { JsonSchema } from '../../json-schema/types.js';
import { toCheck } from '../constraints.js';
import { isAsSent } from '../reading.js';
import { textSamples } from '../samples.js';
import { ofTextForm } from '../text.js';
import type { Check, KindSchema, Node, Options } from '../types.js';

const TEXT: JsonSchema = { type: 'string' };

/** Whether nothing but removing characters happens before a text is checked. */
function onlyShortens(options: Options): boolean {
  const { makeString, replace, lowerCase, upperCase, resolve, transforms = [] } = options;
  const shortens = transforms.every(({ name }) => name === 'trim' || name === 'strip');
  return shortens && !makeString && !replace && !lowerCase && !upperCase && !resolve;
}

function formatCheck({ validator }: Node, phrase: string): Check {
  const forms = reflection.getTextForms(validator);
  const schema = anyOf(forms.map(ofTextForm));
  const isApproximate = forms.some(({ approximate }) => approximate);
  return { phrase, schema: isApproximate ? both(schema, must(phrase)) : schema };
}

/** A kind that is a string. `convertOwn` takes over the constraints that only that kind has. */
export function text(
  node: Node,
  convertOwn?: (constraint: reflection.ConstraintInfo) => Check[] | undefined,
): KindSchema {
  const { validator, options, reading } = node;
  const constraints = reflection.getConstraints(validator);
  const isStripped = options.stripDisallowed && reading.io === 'input' && !options.transforms;
  const checks = constraints.flatMap((constraint) => {
    if (constraint.code === 'format') return [formatCheck(node, constraint.phrase)];
    if (isStripped && constraint.pattern) return [];
    return convertOwn?.(constraint) ?? [toCheck(constraint, 'string')];
  });
  const isPlain = constraints.length === 0 && (options.tests ?? options.deny) === undefined;
  const samples = isPlain ? undefined : (): string[] => textSamples(constraints, options);
  if (options.makeString && isAsSent(node)) {
    return { schema: { type: ['string', 'number', 'boolean'] }, checks, samples };
  }
  // Trimming only shortens a string, so `minLength` also holds for the untrimmed one.
  const { minLength } = options;
  const staysLong = typeof minLength === 'number' && !reading.asGiven && onlyShortens(options);
  return { schema: staysLong ? { ...TEXT, minLength } : TEXT, checks, samples };
}
