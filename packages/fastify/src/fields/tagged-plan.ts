import { reflection, type Validator } from '@stipule/core';
import { toField, type FieldPlan } from './fields.js';
import { ValueShape } from './value-shape.js';
import type { Values } from './values.js';

/**
 * In a union of objects, one member may join a field's items where another takes the same name as
 * text. This gives the plan in which the members whose tags were not sent have no say in that.
 */
export function planForTags(flat: Values, plan: FieldPlan): FieldPlan {
  const { concrete } = plan.shape;
  if (concrete.length < 2) return plan;
  const disputed = [...plan.named].filter(
    ([, { delimiter, shape }]) => delimiter !== undefined && shape.schemas.length > 1,
  );
  if (disputed.length === 0) return plan;

  const fields = concrete.filter((one) => !isRuledOut(one, flat)).flatMap(reflection.getFields);
  const named = new Map(plan.named);
  for (const [name] of disputed) {
    const shape = ValueShape.ofAny(fields.filter(([key]) => key === name).map(([, one]) => one));
    if (shape !== undefined) named.set(name, toField(shape, plan.location));
  }
  return { ...plan, named };
}

/** Whether a text was sent that is none of the words which the member lists for its field. */
function isRuledOut(member: Validator, flat: Values): boolean {
  return reflection.getFields(member).some(([key, field]) => {
    const text = flat[key];
    const words = reflection.getConstants(field);
    if (typeof text !== 'string' || text === '' || words === undefined) return false;
    const isPlain = words.every((word) => typeof word === 'string') && reflection.keepsInput(field);
    return isPlain && text !== 'null' && !words.includes(text);
  });
}
