import { evaluationOrder, keysTiedToSecrets, outwardUses } from '../../analysis/refs.js';
import { childSchemas } from '../../analysis/graph.js';
import { isOneWay } from '../../analysis/one-way.js';
import { type Code, js, quote } from '../../compiler/code.js';
import { emitOutlined } from '../../compiler/emit-outlined.js';
import { isWriting, leftOutBy } from '../../compiler/mode.js';
import { TARGET } from '../../compiler/names.js';
import type { Step } from '../../compiler/step.js';
import { type Layout, Scope } from '../../runtime/scope.js';
import type { SchemaNode } from '../../schema/node.js';
import { propertyOf } from '../shared/objects.js';
import { type Fields, type NestedNode, activeFields, emitOtherKeys } from './nested-keys.js';
import { emitBlankObject, emitObject, emitStore, isWide } from './nested-output.js';

/** A key, and the schema of its value. */
export type Field = readonly [key: string, schema: SchemaNode];

const FIELDS_IN_GROUP = 32;

/** Splits the fields of a wide object into groups, each small enough for a function of its own. */
export function groupFields(fields: readonly Field[]): Field[][] {
  const groups: Field[][] = [];
  for (let start = 0; start < fields.length; start += FIELDS_IN_GROUP) {
    groups.push(fields.slice(start, start + FIELDS_IN_GROUP));
  }
  return groups;
}

/** Whether a ref inside the object leads to one of its fields, or through it. */
export function needsScope(node: NestedNode): boolean {
  return childSchemas(node).some((child) => outwardUses(child).length > 0);
}

/** Emits the fields of an object, and makes a new object of their outputs. */
export function emitFields(step: Step<NestedNode>): void {
  const fields = activeFields(step);
  const layout = needsScope(step.node) ? layoutOf(step, fields) : undefined;
  if (!layout && isWide(step, fields)) return emitFieldGroups(step, fields);
  const scope = layout
    ? step.variable(js`new ${Scope}(${step.scope}, ${layout}, ${step.value})`)
    : step.scope;
  const secretKeys = layout && keysTiedToSecrets(layout.fields);

  const outputs = new Map<string, Code>();
  for (const key of layout ? evaluationOrder(step.node.structure) : fields.keys()) {
    const field = fields.get(key);
    if (field === undefined) continue;
    const value = layout ? js`${scope}.given(${quote(key)})` : propertyOf(step, key);
    const mode = secretKeys?.has(key) ? { secret: true } : undefined;
    const output = step.child(field, { value, key, scope, mode });
    if (layout) step.emit(js`${scope}.settle(${quote(key)}, ${output});`);
    outputs.set(key, output);
  }
  const output = emitObject(step, fields, outputs);
  emitOtherKeys(step, output, scope);
  step.set(output);
}

function emitFieldGroups(step: Step<NestedNode>, fields: Fields): void {
  const output = emitBlankObject(step, fields);
  for (const group of groupFields([...fields])) {
    emitOutlined(step, output, (part) => {
      for (const [key, field] of group) {
        const fieldOutput = part.child(field, { value: propertyOf(part, key), key });
        emitStore(part, TARGET, key, fieldOutput);
      }
    });
  }
  emitOtherKeys(step, output, step.scope);
  step.set(output);
}

function layoutOf(step: Step<NestedNode>, fields: Fields): Layout {
  const peerFields = (step.mode.peers ?? [])
    .flatMap((peer) => [...(peer.kind.fields?.(peer) ?? [])])
    .filter(
      ([key, field]) => !step.node.structure.has(key) && !isOneWay(field, leftOutBy(step.mode)),
    );
  const writes = isWriting(step.mode);
  const mode = { task: writes ? 'encode' : 'cast', async: false, observed: false } as const;
  return {
    fields: new Map([...peerFields, ...fields]),
    isWriting: writes,
    previewOf: (field) => step.callable(field, { key: '', mode }).run,
  };
}
