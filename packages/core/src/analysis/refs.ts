import { type SchemaNode, byName, memoizeByNode } from '../schema/node.js';
import {
  type FieldTarget,
  type Need,
  type Reference,
  type Target,
  isReference,
  referTo,
} from '../schema/ref.js';
import { isRegExp, isSet } from '../values/builtins.js';
import { isArray } from '../values/objects.js';
import { abridged, toTime } from '../values/time.js';
import { Type, typeOf } from '../values/type-mask.js';
import { allRules, anywhere, attachedSchemas, childSchemas, question } from './graph.js';
import { acceptedTypes, holdsSensitive, producedTypes } from './traits.js';

const NUMBERS = Type.number | Type.bigint;

/** The `Type` bits of the values that a bound can measure. */
export const MEASURABLE: number = NUMBERS | Type.string | Type.array | Type.date;

function need(words: string, types: number, fits: Need['fits']): Need {
  return { words, types, fits: (value) => (typeOf(value) & types) !== 0 && fits(value) };
}

const ANY_VALUE = need('a value', Type.present | Type.null, () => true);
const COUNT = need('a number', Type.number, (value) => !Number.isNaN(value));
const QUANTITY = need('a number', NUMBERS, (value) => !Number.isNaN(value));
const STEP = need('a number above 0', Type.number, (value) => Number(value) > 0);
const PATTERN = need(
  'a regular expression or a string',
  Type.string | Type.object,
  (value) => typeof value === 'string' || isRegExp(value),
);

/** A bound is a number, or for dates and times what the kind's own `min` takes. */
function boundFor(holder: SchemaNode, isRule: boolean): Need {
  const types = producedTypes(holder);
  if ((types & (Type.date | Type.string)) === 0) return QUANTITY;
  const { min } = holder.kind.options ?? {};
  const isTime = (value: unknown): boolean =>
    !Number.isNaN(toTime(abridged(value))) ||
    (typeof value === 'string' && min?.accepts(abridged(value)) === true);
  // A rule also measures the length of a string, and takes a time in milliseconds.
  if (!isRule) return need('a date', Type.date | Type.string, isTime);
  const fits = (value: unknown): boolean => QUANTITY.fits(value) || isTime(value);
  return need('a number or a date', NUMBERS | Type.date | Type.string, fits);
}

/** What a ref must lead to in an option or a rule. `undefined` if it may lead to nothing. */
export function needIn(holder: SchemaNode, name: string, isRule: boolean): Need | undefined {
  if (['default', 'base', 'when'].includes(name)) return undefined;
  if (/^(exclusiveM|m)(in|ax)$|^between$/.test(name)) return boundFor(holder, isRule);
  if (/^(min|max)(Length|Keys)$|^length$/.test(name)) return COUNT;
  if (name === 'multipleOf') return STEP;
  if (['match', 'notMatch', 'matches'].includes(name)) return PATTERN;
  if (!['allow', 'deny', 'oneOf', 'notOneOf'].includes(name)) return ANY_VALUE;
  const own = producedTypes(holder) | acceptedTypes(holder, false);
  // An array may itself be the one value, and a kind with its own lists checks their entries.
  const takesAnyList = (own & Type.array) !== 0 || holder.kind.options?.deny !== undefined;
  const produced = producedTypes(holder);
  const fits = (value: unknown): boolean =>
    isArray(value) || isSet(value)
      ? takesAnyList || mayMatch(value, produced)
      : (typeOf(value) & own) !== 0;
  return need('a list, or one value of the right type', own | Type.array | Type.object, fits);
}

/** False for a list whose entries all have other types, such as ids as text for an integer. */
function mayMatch(entries: Iterable<unknown>, types: number): boolean {
  let isEmpty = true;
  for (const entry of entries) {
    if (typeOf(entry) & types) return true;
    isEmpty &&= entry === null || entry === undefined;
  }
  return isEmpty;
}

/** The `Type` bits that a condition's test can judge. Its rules would pass a value of another. */
export function typesJudgedBy({ kind, options }: SchemaNode): number {
  let types: number = Type.present;
  for (const { type } of kind.name === 'mixed' ? (options.tests ?? []) : []) {
    if (['matches', 'email'].includes(type)) types &= Type.string;
    if (['min', 'max', 'between'].includes(type)) types &= MEASURABLE;
  }
  return types;
}

/** Like `typesJudgedBy`, for a target of no declared type: there `min` measures no length. */
export function typesMeantBy(test: SchemaNode): number {
  let types = typesJudgedBy(test);
  for (const rule of test.kind.name === 'mixed' ? (test.options.tests ?? []) : []) {
    const measures = rule.options.params?.measures;
    const [bound] = rule.arguments;
    const mayBeNumber = isReference(bound) || (typeOf(bound) & NUMBERS) !== 0;
    if (measures === 'length') types &= Type.string | Type.array;
    if (measures === 'value') types &= mayBeNumber ? NUMBERS | Type.date : Type.date;
  }
  return types;
}

/** A ref in a node's options, rules or conditions. */
interface OwnRef {
  readonly ref: Reference;
  /** The option, the type of the rule, or `'when'`. */
  readonly name: string;
  readonly isRule: boolean;
  /** For `'when'`, what the target must pass. */
  readonly test?: SchemaNode;
}

/** The refs of this very node. */
export function ownRefs({ options }: SchemaNode): OwnRef[] {
  const refs: OwnRef[] = [];
  const collect = (setting: unknown, name: string, isRule: boolean): void => {
    if (Array.isArray(setting)) for (const entry of setting) collect(entry, name, isRule);
    else if (isReference(setting)) refs.push({ ref: setting, name, isRule });
  };
  for (const name of Object.keys(options)) {
    if (name !== 'meta') collect(byName(options)[name], name, false);
  }
  if (!options.tests && !options.conditions) return refs;
  for (const rule of allRules(options.tests)) collect(rule.arguments, rule.type, true);
  for (const { when } of options.conditions ?? []) {
    for (const [path, test] of Object.entries(when)) {
      refs.push({ ref: referTo(path), name: 'when', isRule: false, test });
    }
  }
  return refs;
}

/** What a ref in one of a node's options must lead to. */
export function needOf(holder: SchemaNode, ref: Reference): Need | undefined {
  return ownRefs(holder)
    .filter((own) => own.ref === ref && !own.isRule)
    .map(({ name }) => needIn(holder, name, false))
    .find((found) => found !== undefined);
}

/** A ref to a field, as seen from a node that holds it. */
export interface FieldUse extends OwnRef {
  /** The node that has the ref in its options. */
  readonly holder: SchemaNode;
  /** Counted from the object that encloses the node. */
  readonly target: FieldTarget;
  /** The keys from the node down to the field that has the ref. */
  readonly from: readonly string[];
}

function ownUses(holder: SchemaNode): FieldUse[] {
  if (!hasRef(holder)) return [];
  return ownRefs(holder).flatMap((own) => {
    const { target } = own.ref;
    return target.source === 'field' ? { ...own, holder, target, from: [] } : [];
  });
}

/** Whether this very node has a ref. Most options are numbers, flags and text, which are quick. */
export function hasRef(node: SchemaNode): boolean {
  const options = byName(node.options);
  for (const name in options) {
    if (typeof options[name] === 'object') return ownRefs(node).length > 0;
  }
  return false;
}

/** Whether a node, or any inside it, has a ref. */
export const holdsRef = anywhere(hasRef);

/** Whether a node, or any inside it, refers to a field. */
export const refersToFields = anywhere((node) => ownUses(node).length > 0);

const refersToRoot = anywhere((node) => ownUses(node).some(({ target }) => target.up === Infinity));

/** The schemas that a node leads to, each with its key if the node is an object around it. */
function innerSchemas(node: SchemaNode): (readonly [key: string | undefined, inner: SchemaNode])[] {
  const fields = node.kind.fields?.(node);
  const others = fields ? (node.kind.optionSchemas?.(node) ?? []) : childSchemas(node);
  return [
    ...attachedSchemas(node).map((attached) => [undefined, attached] as const),
    ...(fields ?? []),
    ...others.map((other) => [fields && '*', other] as const),
  ];
}

/** The highest `up` of the relative refs that lead out of a node, counted from it. -1 for none. */
const reachOf = question<number>(-1, (node, ask) => {
  const own = ownUses(node).map(({ target: { up } }) => (up === Infinity ? -1 : up));
  const inner = innerSchemas(node).map(([key, one]) => ask(one) - (key === undefined ? 0 : 1));
  return [...own, ...inner].reduce((most, up) => Math.max(most, up), -1);
});

/** A longer path is cut, or the paths of a model with a long chain would take quadratic space. */
const LONGEST_PATH = 64;

/** The refs that lead out of a node. Without those from the root, it need not search far. */
export function findOutwardUses(root: SchemaNode, includesRootRefs: boolean): readonly FieldUse[] {
  const seenAtDepth: Set<SchemaNode>[] = [];
  // Where only refs from the root can lead out, the depth no longer matters.
  const seenDeeper = new Set<SchemaNode>();
  const farRefs = new Set<string | undefined>();
  const uses: FieldUse[] = [];
  const stack = [{ node: root, from: [] as readonly string[] }];
  for (let visit = stack.pop(); visit; visit = stack.pop()) {
    const { node, from } = visit;
    const depth = from.length;
    const isNear = reachOf(node) >= depth;
    const seen = isNear ? (seenAtDepth[depth] ??= new Set()) : seenDeeper;
    if (seen.has(node) || !(isNear || (includesRootRefs && refersToRoot(node)))) continue;
    seen.add(node);
    const isFar = depth >= LONGEST_PATH;
    for (const use of ownUses(node)) {
      const up = use.target.up - depth;
      if (up < 0 || (isFar && farRefs.has(use.ref.path))) continue;
      if (isFar) farRefs.add(use.ref.path);
      uses.push({ ...use, target: { ...use.target, up }, from });
    }
    for (const [key, inner] of innerSchemas(node).reverse()) {
      stack.push({ node: inner, from: key === undefined || isFar ? from : [...from, key] });
    }
  }
  return uses;
}

const allOutwardUses = memoizeByNode((node: SchemaNode) => findOutwardUses(node, true));

/** The refs inside a node that lead to a field outside it, or start at the root. */
export function outwardUses(node: SchemaNode): readonly FieldUse[] {
  return refersToFields(node) ? allOutwardUses(node) : [];
}

/** Where those refs lead. */
export function targetsIn(node: SchemaNode): Target[] {
  return outwardUses(node).map(({ target }) => target);
}

/** The keys of the siblings that a field may refer to. */
function siblingsUsedBy(field: SchemaNode): string[] {
  return outwardUses(field)
    .filter(({ target }) => target.up === 0 || target.up === Infinity)
    .flatMap(({ target }) => target.keys.slice(0, 1));
}

/**
 * The keys of an object in an order that puts a ref's target first, where no circle prevents it.
 */
export function evaluationOrder(fields: ReadonlyMap<string, SchemaNode>): string[] {
  const seen = new Set<string>();
  const order: string[] = [];
  const visit = (key: string): void => {
    const field = fields.get(key);
    if (field === undefined || seen.has(key)) return;
    seen.add(key);
    siblingsUsedBy(field).forEach(visit);
    order.push(key);
  };
  for (const key of fields.keys()) visit(key);
  return order;
}

/** The keys whose values would give a sensitive one away, because a ref ties them to it. */
export function keysTiedToSecrets(fields: ReadonlyMap<string, SchemaNode>): Set<string> {
  const secrets = new Set([...fields].filter(([, one]) => holdsSensitive(one)).map(([key]) => key));
  if (secrets.size === 0) return secrets;
  const ties = [...fields].flatMap(([key, field]) => siblingsUsedBy(field).map((to) => [key, to]));
  const tiedTo = (secret: string): string[] => ties.filter((pair) => pair.includes(secret)).flat();
  // This loop also visits the keys that it adds.
  for (const secret of secrets) for (const key of tiedTo(secret)) secrets.add(key);
  return new Set([...secrets].flatMap(tiedTo));
}
