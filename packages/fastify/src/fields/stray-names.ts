import { isIndex } from './brackets.js';
import type { Decoding } from './decoding.js';
import type { FieldPlan } from './fields.js';

const DOTTED = /^([^.[]+)\.([^.[]+)/;

/** Whether `refuseStrayName` could object to an undeclared name. */
export function mayBeStray(name: string): boolean {
  return name.includes('.') || name.startsWith('{');
}

/**
 * Refuses an undeclared name that was plainly meant for a declared field, whose value would
 * otherwise be stripped without a word.
 */
export function refuseStrayName(name: string, { plan, refusal }: Decoding): void {
  if (!plan.takesBrackets || plan.shape.traits.keepsUnknownKeys) return;
  if (plan.location === 'form' && isJsonForFields(name, plan)) {
    const expectation = 'must be sent as name=value, but the body is JSON labelled as a form';
    return refusal.add([], 'style', expectation, { reason: 'json' });
  }
  const [, base = '', key = ''] = DOTTED.exec(name) ?? [];
  const shape = plan.named.get(base)?.shape;
  if (shape === undefined) return;
  const isMeant = shape.field(key) !== undefined || (shape.isList && isIndex(key));
  if (!isMeant) return;
  const example = `${base}[${shape.isList ? '0' : 'key'}]=value`;
  const expectation = `must be written with brackets in place of dots, as in ${example}`;
  refusal.add([base], 'style', expectation, { reason: 'dots' });
}

/** `curl -d` labels JSON as a form, and the whole text then arrives as a name. */
function isJsonForFields(name: string, { named }: FieldPlan): boolean {
  const firstKey = /^\{\s*"([^"]*)"\s*:/.exec(name)?.[1];
  return firstKey !== undefined && named.has(firstKey);
}
