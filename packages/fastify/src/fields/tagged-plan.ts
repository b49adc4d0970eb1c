import { fieldsIn, toField, type FieldPlan } from './fields.js';
import { SentTags, withFallback } from './sent-tags.js';
import type { Values } from './values.js';

/** For a part that is a union of objects, the plan of the members that these texts' tags pick. */
export function planForTags(flat: Values, plan: FieldPlan): FieldPlan {
  if (plan.shape.concrete.length === 1) return plan;
  const [chosen = plan.shape, fallback] = new SentTags(flat).narrow(plan.shape, []);
  if (chosen === plan.shape) return plan;
  const own = fieldsIn(chosen, plan.location);
  // The whole shape stays, since the union itself may be sensitive or keep unknown keys.
  if (fallback === undefined) return { ...own, shape: plan.shape };
  const others = fieldsIn(fallback, plan.location);
  const named = new Map(others.named);
  for (const [name, { shape }] of own.named) {
    named.set(name, toField(withFallback(shape, fallback.field(name)) ?? shape, plan.location));
  }
  return {
    ...own,
    shape: plan.shape,
    named,
    unnamed: own.unnamed ?? others.unnamed,
    spread: [...own.spread, ...others.spread.filter(([name]) => !own.named.has(name))],
    isOneObject: false,
  };
}
