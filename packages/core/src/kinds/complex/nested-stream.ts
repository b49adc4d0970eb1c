import { mayOmit } from '../../analysis/presence.js';
import { js } from '../../compiler/code.js';
import { emitText } from '../../compiler/emit-bytes.js';
import { emitOutlined } from '../../compiler/emit-outlined.js';
import { POSITION } from '../../compiler/names.js';
import type { Step } from '../../compiler/step.js';
import { writeCommaIfDue } from '../../writing/output.js';
import { propertyOf } from '../shared/objects.js';
import { type Field, groupFields } from './nested-fields.js';
import { type NestedNode, activeFields } from './nested-keys.js';

/** An object with more fields is written by several functions. */
const MOST_FIELDS_IN_FUNCTION = 40;

/** Emits the fields of an object as JSON text. */
export function streamFields(step: Step<NestedNode>): void {
  // An object puts its integer keys first, and so does `JSON.stringify`.
  const fields = Object.entries(Object.fromEntries(activeFields(step)));
  const firstCertain = fields.findIndex(([, field]) => !mayOmit(field));
  if (firstCertain !== 0) emitText(step.builder, '{');

  let index = 0;
  const emitGroup = (part: Step, group: readonly Field[]): void => {
    for (const [key, field] of group) {
      const before = keyEmitter(part, key, index++, firstCertain);
      part.child(field, { value: propertyOf(part, key), key, framing: { before } });
    }
  };
  if (fields.length <= MOST_FIELDS_IN_FUNCTION) {
    emitGroup(step, fields);
  } else {
    for (const group of groupFields(fields)) {
      emitOutlined(step, POSITION, (part) => emitGroup(part, group));
    }
  }
  emitText(step.builder, '}');
}

/** `firstCertain` is the index of the first key that is always written, or -1. */
function keyEmitter(step: Step, key: string, index: number, firstCertain: number): () => void {
  const name = `${JSON.stringify(key)}:`;
  return () => {
    if (index === 0) return emitText(step.builder, firstCertain === 0 ? `{${name}` : name);
    if (firstCertain >= 0 && index > firstCertain) return emitText(step.builder, `,${name}`);
    step.emit(js`${POSITION} = ${writeCommaIfDue}(${POSITION});`);
    emitText(step.builder, name);
  };
}
