import { toField, type Field, type FieldPlan } from './fields.js';
import { objectsFor } from './tags.js';
import type { Values } from './values.js';

/**
 * In a union of objects, one member may join a field's items where another takes the same name as
 * text. This gives the plan in which the members whose tags were not sent have no say in that.
 */
export function planForTags(flat: Values, plan: FieldPlan): FieldPlan {
  // The delimiters of a path do not come from styles.
  if (plan.location === 'params' || plan.shape.concrete.length === 1) return plan;
  let named: Map<string, Field> | undefined;
  for (const [name, shape] of objectsFor(flat, plan.shape)?.named ?? []) {
    const field = plan.named.get(name);
    if (field?.delimiter === undefined || field.shape === shape) continue;
    (named ??= new Map(plan.named)).set(name, toField(shape, plan.location));
  }
  return named === undefined ? plan : { ...plan, named };
}
