import { holdsOneWay, isOneWay } from '../../analysis/one-way.js';
import { Outline, holdsUntyped } from '../../analysis/outline.js';
import { type Code, js } from '../../compiler/code.js';
import { isAmong } from '../../compiler/emit-lists.js';
import { checksConstraints, isWriting, leftOutBy } from '../../compiler/mode.js';
import { RUN } from '../../compiler/names.js';
import { UNKNOWN } from '../../compiler/open-kind.js';
import type { Step } from '../../compiler/step.js';
import { compileMatcher } from '../../formats/pattern.js';
import { type Narrowing, narrowUntyped } from '../../runtime/narrow.js';
import type { IssueTemplate } from '../../runtime/run.js';
import type { SchemaNode } from '../../schema/node.js';
import { createValidator } from '../../validator/validator.js';
import { writeProperty } from '../../values/objects.js';
import { type KeyCountOptions, emitLoop, keyCounter, keyInPath } from '../shared/objects.js';

/** What an object does with keys that its shape does not name. */
interface OtherKeySettings {
  readonly unknownKeys?: 'strip' | 'reject' | 'keep';
  readonly stripKeys?: readonly string[];
  readonly patterns?: readonly (readonly [RegExp, SchemaNode])[];
}

/** The schemas of an object's fields, by key. */
export type Fields = ReadonlyMap<string, SchemaNode>;

/** A node of the kind `nested`. */
export type NestedNode = SchemaNode<Fields, OtherKeySettings & KeyCountOptions>;

/** The fields that the step's mode reads or writes. In an `allOf`, a peer can make one one-way. */
export function activeFields({ node, mode }: Step<NestedNode>): Fields {
  const option = leftOutBy(mode);
  const { peers = [] } = mode;
  if (![node, ...peers].some(holdsOneWay[option])) return node.structure;
  const isLeftOut = ([key, field]: [string, SchemaNode]): boolean => {
    const others = peers.flatMap((peer) => peer.kind.fields?.(peer).get(key) ?? []);
    const isLeftOutByPeers = others.length > 0 && others.every((other) => isOneWay(other, option));
    return isLeftOutByPeers || isOneWay(field, option);
  };
  return new Map([...node.structure].filter((field) => !isLeftOut(field)));
}

function unknownKey(key: string): IssueTemplate {
  return { code: 'unknownKeys', message: 'is not a known field', path: [key] };
}

/** Whether the output can have keys that the shape does not name. */
export function keepsOtherKeys({ options }: NestedNode): boolean {
  return options.unknownKeys === 'keep' || (options.patterns?.length ?? 0) > 0;
}

/** Emits the handling of keys that the shape does not name. What is kept goes into `output`. */
export function emitOtherKeys(step: Step<NestedNode>, output: Code, scope: Code): void {
  const { node, mode, value } = step;
  const { unknownKeys, stripKeys = [], patterns = [] } = node.options;
  const rejects = unknownKeys === 'reject' && checksConstraints(mode) && !isWriting(mode);
  if (!rejects && !keepsOtherKeys(node)) return;

  const schemas = patterns.map(([, schema]) => schema);
  if (schemas.slice(0, -1).some(holdsUntyped)) step.emit(js`${RUN}.remember();`);
  const countKey = keyCounter(step);
  const key = step.builder.name();
  const shownKey = keyInPath(key, step.site.secret);
  emitLoop(step, js`for (const ${key} of Object.keys(${value}))`, () => {
    step.emit(js`if (${new Set(node.structure.keys())}.has(${key})) continue;`);
    const item = step.variable(js`${value}[${key}]`);
    step.emit(js`if (${item} === undefined) continue;`);
    const isStripped = step.variable(isAmong(key, stripKeys));
    const isClaimed = step.variable(js`false`);
    const kept = step.variable();
    const handover = { value: item, key: shownKey, scope };
    patterns.forEach(([pattern, schema], index) => {
      step.when(js`!${isStripped} && ${compileMatcher(pattern)}(${key})`, () => {
        const hasFailed = step.watch();
        const own = step.child(schema, handover);
        step.emit(js`if (!${isClaimed}) ${kept} = ${own};`);
        // The first pattern that matches gives the output, and later ones filter its untyped parts.
        const earlier = schemas.slice(0, index);
        if (earlier.some(holdsUntyped)) {
          const narrowing: Narrowing = {
            writer: Outline.of(earlier),
            filter: Outline.of([schema]),
          };
          const call = js`${narrowUntyped}(${kept}, ${own}, ${hasFailed}, ${narrowing}, ${RUN})`;
          step.emit(js`else ${kept} = ${call}.value;`);
        }
        step.emit(js`${isClaimed} = true;`);
      });
    });
    step.when(js`!${isClaimed} && !${peerKnowledge(mode.peers ?? [])}(${key})`, () => {
      if (rejects) step.report(js`${unknownKey}(${shownKey})`);
      if (unknownKeys !== 'keep') return;
      step.emit(js`if (${isStripped}) continue;`);
      // A function has no form in JSON, so an object that is written just lacks it.
      const isWritable = js`typeof ${item} !== 'function' && typeof ${item} !== 'symbol'`;
      step.when(isWriting(mode) ? isWritable : js`true`, () => {
        const untyped = createValidator(UNKNOWN, undefined, []);
        const own = step.child(untyped, { ...handover, mode: { observed: false } });
        step.emit(js`${kept} = ${own};`);
      });
    });
    step.when(js`${kept} !== undefined`, () =>
      step.emit(js`${writeProperty}(${output}, ${key}, ${kept}); ${countKey}`),
    );
  });
}

/** Code that tests whether another object in the same `allOf` declares or keeps a key. */
function peerKnowledge(peers: readonly SchemaNode[]): (key: string) => boolean {
  const objects = peers.filter((peer): peer is NestedNode => peer.kind.fields !== undefined);
  if (objects.length < peers.length) return () => true;
  const matchers = objects
    .flatMap(({ options }) => options.patterns ?? [])
    .map(([pattern]) => compileMatcher(pattern));
  return (key) =>
    objects.some(({ structure }) => structure.has(key)) || matchers.some((matches) => matches(key));
}
