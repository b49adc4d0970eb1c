// The run-time half of a union: narrows the members by tags and keys, and tries those that are left.
import { anywhere, leavesOf } from '../../analysis/graph.js';
import type { Outline } from '../../analysis/outline.js';
import { acceptsAbsent, acceptsNull } from '../../analysis/presence.js';
import {
  type Claim,
  type ClaimPath,
  Selection,
  type Split,
  membersOf,
  outputOutlineOf,
} from '../../analysis/selection.js';
import {
  ANY_ITEM,
  type Direction,
  acceptedTypes,
  filtersKeys,
  holdsUntyped,
  isOneWay,
  mayReturnInput,
  producedTypes,
} from '../../analysis/traits.js';
import { type Mode, isWriting, leftOutBy } from '../../compiler/mode.js';
import type { Step } from '../../compiler/step.js';
import {
  type Callable,
  type Eventually,
  attempt,
  attemptSync,
  whileBranching,
} from '../../runtime/attempts.js';
import {
  type MemberOutput,
  addNamedKeys,
  isUntypedOutput,
  isUntypedPart,
} from '../../runtime/outputs.js';
import { type Attempt, type Run, synchronous } from '../../runtime/run.js';
import type { Scope } from '../../runtime/scope.js';
import { type SchemaNode, memoizeByNode } from '../../schema/node.js';
import { branchesOf, toNode } from '../../schema/variants.js';
import { copyData } from '../../values/copy.js';
import { Encoded, decoded } from '../../values/encoded.js';
import {
  type Dictionary,
  hasJsonForm,
  holdsProperties,
  isArray,
  isObject,
  isObjectPrototype,
  isPlainObject,
  prototypeOf,
  readProperty,
} from '../../values/objects.js';
import { Type, typeOf, unite } from '../../values/type-mask.js';
import { type Constant, oneOf } from './constants.js';
import { UnionIssues } from './union-issues.js';

/** A node of the kind `union`. */
export type UnionNode = SchemaNode<readonly SchemaNode[], { readonly anyOf?: boolean }>;

const holdsDatabaseOption = anywhere(({ options }) => options.fromDatabase === true);

/** Whether a schema may convert values from a database, or parts of them. */
export function convertsRows({ mode }: Step, node: SchemaNode): boolean {
  return mode.fromDatabase === true || (isWriting(mode) && holdsDatabaseOption(node));
}

/** The commonest types come first. */
export const TYPES = [
  Type.object,
  Type.string,
  Type.number,
  Type.boolean,
  Type.array,
  Type.null,
  Type.absent,
  Type.date,
  Type.bigint,
  Type.other,
];

/** Every present type but objects and arrays. */
export const SCALARS = Type.present & ~(Type.object | Type.array);

function typesTakenBy(member: SchemaNode, step: Step): number {
  const { mode, coerces } = step;
  const empties = (acceptsNull(member) ? Type.null : 0) | (acceptsAbsent(member) ? Type.absent : 0);
  const accepted = acceptedTypes(member, coerces);
  if (!isWriting(mode)) return empties | accepted;
  const mayBeInput = mode.asGiven === true || mayReturnInput(member);
  const variants = member.options.conditions ? branchesOf(member) : [member];
  const produced = unite(variants.map((variant) => producedTypes(variant)));
  // A database may give a scalar as any other scalar, or as an instance such as a Decimal.
  const isConverted = (produced & SCALARS) !== 0 && convertsRows(step, member);
  // It may also give a list as a typed array.
  const asTypedArray =
    produced & Type.array && convertsRows(step, member) ? Type.object : Type.none;
  const converted = isConverted ? Type.present & ~Type.array : asTypedArray;
  return empties | produced | converted | (mayBeInput ? accepted : Type.none);
}

function takesFreeText(leaf: SchemaNode): boolean {
  return leaf.kind.keepsEmptyText?.(leaf) === true && !leaf.kind.constants && !leaf.kind.children;
}

/** One try of a member. Under `fromDatabase` a member has two: without conversions, then with. */
interface Candidate {
  readonly member: SchemaNode;
  readonly outline: Outline;
  readonly callable: Callable;
}

const casesByValue = memoizeByNode(
  ({ cases }: Split) =>
    new Map(cases.flatMap(({ values, next }) => values.map((value) => [value, next] as const))),
);

/** Chooses a member for the values that generated code cannot hand to one by a plain lookup. */
export class Chooser {
  readonly direction: Direction;
  readonly isWriting: boolean;
  readonly hasUntyped: boolean;
  readonly issues: UnionIssues;
  /** The mode's changes for each member. */
  readonly memberMode: Partial<Mode>;
  readonly #members: readonly SchemaNode[];
  readonly #convertsRows: boolean;
  readonly #reorders: boolean;
  readonly #takers: ReadonlyMap<number, readonly SchemaNode[]>;
  readonly #selections: Selection[] = [];

  constructor(
    private readonly step: Step<UnionNode>,
    private readonly task: Mode['task'] = step.mode.task,
  ) {
    const { node, mode } = step;
    this.isWriting = isWriting(mode);
    this.direction = { isOutput: this.isWriting, leftOut: leftOutBy(mode) };
    this.hasUntyped = holdsUntyped(node);
    this.issues = new UnionIssues(step.site);
    // If one member takes any text, the others decode text only in its strict forms.
    this.memberMode =
      step.coerces && leavesOf(node).some(takesFreeText) ? { strictText: true } : {};
    this.#members = membersOf(node);
    const masks = this.#members.map((member) => typesTakenBy(member, step));
    const taking = (type: number): SchemaNode[] =>
      this.#members.filter((_, index) => (masks[index] ?? 0) & type);
    this.#takers = new Map(TYPES.map((type) => [type, taking(type)]));
    this.#convertsRows = convertsRows(step, node);
    this.#reorders =
      this.#convertsRows || (this.isWriting && this.#members.some(({ kind }) => kind.opaque));
  }

  /** Returns the output for a value, or a promise of it, and leaves its failures in the run. */
  readonly choose = (value: unknown, run: Run, scope: Scope | undefined): unknown => {
    const all = this.#members;
    // What `toJSON` returns can be of any type, and only the members know whether to call it.
    const hasForm = this.isWriting && hasJsonForm(value);
    const form = isArray(value) || holdsProperties(value) ? this.#formOf(value) : undefined;
    if (!isArray(form) && !holdsProperties(form)) {
      const takers = hasForm ? all : this.taking(typeOf(value));
      return new Trials(this, this.#order(takers, value), [], all, value, run, scope).start();
    }

    const root = this.selectionFor(typeOf(form));
    let view: unknown = form;
    for (const { apply } of root.subject.transforms ?? []) {
      // Cast: a transform is given whatever its schema reads.
      view = synchronous(apply(copyData(view) as never), 'A transform');
    }
    let selection = root;
    for (let { split } = selection; split; { split } = selection) {
      const tag = this.#tagIn(view, split, run);
      const next = tag === undefined ? split.absent : (casesByValue(split).get(tag) ?? split.other);
      // Where an inner tag is absent, the members know better what is wrong with its holder.
      if (next.members.length === 0 && tag === undefined && split.path.length > 1) break;
      if (next.members.length === 0) return this.issues.reportTag(split, tag, view, run);
      selection = next;
    }

    const [only] = selection.members;
    if (only && selection.members.length === 1) {
      return this.candidateOf(only).callable.run(value, run, scope);
    }
    const isWhole = selection.members.length === root.members.length;
    const choices = isWhole ? all : selection.members;
    let tried = hasForm ? choices : selection.members;
    const claims: Claim[] = [];
    for (const claim of selection.claims) {
      if (claim.paths.some((path) => this.#has(view, path, 0))) claims.push(claim);
    }
    // A member that declares none of the contested keys in the value could only strip them.
    if (claims.length > 1) tried = tried.filter((member) => meetsAny(claims, member));
    else tried = claims[0]?.members ?? tried;
    return new Trials(this, this.#order(tried, value), claims, choices, value, run, scope).start();
  };

  /** The members that can take values of a type. */
  taking(type: number): readonly SchemaNode[] {
    return this.#takers.get(type) ?? [];
  }

  /** The selection for objects, or for arrays. */
  selectionFor(type: number): Selection {
    const { step, direction } = this;
    return (this.#selections[type] ??= Selection.of(step.node, type, direction, this.taking(type)));
  }

  /** A member with its function, which is generated at the first call. */
  readonly candidateOf = this.#candidates({});
  readonly #unconvertedOf = this.#candidates({ fromDatabase: false });

  #candidates(changes: Partial<Mode>): (member: SchemaNode) => Candidate {
    const known = new Map<SchemaNode, Candidate>();
    const add = (member: SchemaNode): Candidate => {
      const mode = { ...this.memberMode, task: this.task, ...changes };
      const callable = this.step.callable(member, { mode, onUse: true });
      const candidate = { member, outline: outputOutlineOf(member), callable };
      known.set(member, candidate);
      return candidate;
    };
    return (member) => known.get(member) ?? add(member);
  }

  /** The order in which members are tried. It is the order given, except when serializing. */
  #order(members: readonly SchemaNode[], value: unknown): readonly Candidate[] {
    if (!this.#reorders) return members.map((member) => this.candidateOf(member));
    // A codec's `encode` would be called with values of any type, and a member with its own
    // `fromDatabase` would convert a value that another member takes unchanged.
    const isLast = ({ kind, options }: SchemaNode): boolean =>
      kind.opaque === true || options.fromDatabase === true;
    // Drivers return whole numbers as bigints, so one of these stays a number where it can.
    const isNumeric = (member: SchemaNode): boolean =>
      typeof value === 'bigint' && this.#convertsRows && producedTypes(member) === Type.number;
    const rank = (member: SchemaNode): number =>
      Number(isLast(member)) * 2 - Number(isNumeric(member));
    const ordered = members.toSorted((left, right) => rank(left) - rank(right));
    const unconverted = this.step.mode.fromDatabase ? members.filter((one) => !isLast(one)) : [];
    return [...unconverted.map(this.#unconvertedOf), ...ordered.map(this.candidateOf)];
  }

  #formOf(value: unknown): unknown {
    return this.isWriting && hasJsonForm(value) ? value.toJSON('') : value;
  }

  #partOf(holder: unknown, key: string | number): unknown {
    if (typeof key === 'number') return isArray(holder) ? holder[key] : undefined;
    return holdsProperties(holder) ? readProperty(holder, key) : undefined;
  }

  /** The tag of a value, as the constant that it stands for if there is one. */
  #tagIn(value: unknown, split: Split, run: Run): unknown {
    const tag = split.path.reduce((part, key) => this.#formOf(this.#partOf(part, key)), value);
    const cases = casesByValue(split);
    if (cases.has(tag) || cases.size === 0) return tag;
    // Otherwise a fallback that trims its tag would let " card" through as an unchecked "card".
    for (const cleaner of split.cleaners) {
      const cleaned = attemptSync(this.#tagCleaner(cleaner), tag, run);
      if (!cleaned.failures && cases.has(cleaned.value)) return cleaned.value;
    }
    if (tag === undefined) return tag;
    const read = attemptSync(this.#tagReader(split), tag, run);
    return read.failures ? tag : decoded(read.value);
  }

  readonly #tagCleaner = memoizeByNode((field: SchemaNode) =>
    this.step.callable(field, { key: '', mode: { task: 'cast', async: false, observed: false } }),
  );

  /** Reads a tag as the members would: from text, from a database, or a bigint from JSON. */
  readonly #tagReader = memoizeByNode((split: Split): Callable => {
    // Cast: tags are the values of `literal`, `oneOf` and lists of plain values.
    const constants = [...casesByValue(split).keys()] as Constant[];
    const coerce = split.coerces || this.step.mode.coerce;
    const task = this.isWriting ? 'encode' : 'parse';
    return this.step.callable(toNode(oneOf(constants, { optional: true }), 'union'), {
      key: '',
      mode: { task, coerce, fromDatabase: this.#convertsRows, observed: false },
    });
  });

  /** Whether a value has something at a path. Empty text and a database's null are absent. */
  #has(value: unknown, path: ClaimPath, index: number): boolean {
    const step = path[index];
    if (step === undefined) {
      if (value === null) return !this.#convertsRows;
      return value !== undefined && (value !== '' || !this.step.coerces);
    }
    const holder = index === 0 ? value : this.#formOf(value);
    if (typeof step !== 'symbol') return this.#has(this.#partOf(holder, step), path, index + 1);
    const isIn = (part: unknown): boolean => this.#has(part, path, index + 1);
    if (step === ANY_ITEM) return isArray(holder) && holder.some(isIn);
    return holdsProperties(holder) && Object.values(holder).some(isIn);
  }
}

/** A member that passed, and how much of the value it lost. */
interface Pass extends MemberOutput {
  readonly member: SchemaNode;
  loss?: number;
}

function stripsKeys(member: SchemaNode): boolean {
  return !member.kind.opaque && filtersKeys(member);
}

/** Whether a member can meet one of these claims. */
function meetsAny(claims: readonly Claim[], member: SchemaNode): boolean {
  return claims.some(({ members }) => members.includes(member));
}

/** Tries candidates on one value. The best of those that pass wins, if every claim is met. */
class Trials {
  readonly #failed: (readonly [SchemaNode, Attempt])[] = [];
  readonly #passed: Pass[] = [];
  #best: Pass | undefined;
  /** The claims that no passing member has met yet. */
  #unmet: readonly Claim[];

  constructor(
    private readonly chooser: Chooser,
    private readonly candidates: readonly Candidate[],
    /** The claims on the value's keys. */
    private readonly claims: readonly Claim[],
    /** The members that a failure names. */
    private readonly choices: readonly SchemaNode[],
    private readonly value: unknown,
    private readonly run: Run,
    private readonly scope: Scope | undefined,
  ) {
    this.#unmet = claims;
  }

  start(): Eventually<unknown> {
    const mayShareParts = this.candidates.length > 1 && isObject(this.value);
    return mayShareParts ? whileBranching(this.run, () => this.#tryFrom(0)) : this.#tryFrom(0);
  }

  #tryFrom(start: number): Eventually<unknown> {
    const { chooser, candidates, value, run, scope } = this;
    for (let index = start; index < candidates.length; index++) {
      const next = candidates[index];
      if (next === undefined || !this.#isWorthTrying(next.member)) continue;
      const result = attempt(next.callable, value, run, scope);
      if (result instanceof Promise) {
        return result.then((settled) => {
          this.#record(next, settled);
          return this.#tryFrom(index + 1);
        });
      }
      this.#record(next, result);
    }
    if (this.#best && this.#unmet.length === 0) return this.#outputOf(this.#best);
    // Of a member's two tries, the later one counts. Where another member passed, only those with
    // an unmet claim can say what is wrong.
    const attempts = [...new Map(this.#failed)]
      .filter(([member]) => !this.#best || meetsAny(this.#unmet, member))
      .map(([, result]) => result);
    return chooser.issues.reportClosest(this.choices, attempts, value, run);
  }

  /** The best output, with the keys of the members that met a claim in its place. */
  #outputOf(best: Pass): unknown {
    if (this.#passed.length === 1) return best.output;
    const open = this.claims.filter(({ members }) => !members.includes(best.member));
    const others = this.#passed.filter(({ member }) => meetsAny(open, member));
    return addNamedKeys(best, others, this.chooser.direction.leftOut);
  }

  #isWorthTrying(member: SchemaNode): boolean {
    const best = this.#best;
    if (best === undefined || meetsAny(this.#unmet, member)) return true;
    if (member === best.member || this.#lossOf(best) === 0) return false;
    // A member that keeps every key must not replace one that strips keys, or those would leak.
    return stripsKeys(member) || (!stripsKeys(best.member) && !member.kind.opaque);
  }

  #record({ member, outline }: Candidate, result: Attempt): void {
    if (result.failures) return void this.#failed.push([member, result]);
    if (this.#unmet.length > 0) {
      this.#unmet = this.#unmet.filter((one) => !one.members.includes(member));
    }
    const pass = { member, output: result.value, outline };
    this.#passed.push(pass);
    if (!this.#best || this.#lossOf(pass) < this.#lossOf(this.#best)) this.#best = pass;
  }

  #lossOf(pass: Pass): number {
    const { chooser, value, run } = this;
    const { member, output, outline } = pass;
    if (!chooser.hasUntyped && !stripsKeys(member)) return 0;
    return (pass.loss ??= lossOf(value, output, outline, chooser.direction, run));
  }
}

// A stripped key counts 1. One that is kept without being described is all but as bad.
const KEPT_KEY = 1 - 2 ** -36;
/** A scalar that passes untyped has no keys to leak, so it counts far less. */
const UNTYPED_SCALAR = 2 ** -16;

/** How much of a value an output leaves undescribed. One key outweighs all those below it. */
function lossOf(
  given: unknown,
  output: unknown,
  outline: Outline | undefined,
  direction: Direction,
  run: Run,
  isUntyped = outline?.isUntyped === true || isUntypedOutput(output, run),
): number {
  if (!isObject(given)) return isUntyped ? UNTYPED_SCALAR : 0;
  const isData = !(output instanceof Encoded) && (isArray(output) || isPlainObject(output));
  if (!isUntyped && (given === output || !isData)) return 0;
  const losses = run.cache?.branching?.losses;
  const known = isUntyped ? undefined : losses?.get(output);
  if (known !== undefined) return known;
  const form = direction.isOutput && hasJsonForm(given) ? given.toJSON() : given;
  const input = isObject(form) ? form : {};
  // An untyped object is worse than one whose schema declares none of its keys.
  if (isUntyped || !isData) return (visibleKeys(input).length + 1) * KEPT_KEY;

  let [here, below, holdsObjects] = [0, 0, false];
  for (const key of visibleKeys(input)) {
    const part = outline?.partAt(isArray(output) ? Number(key) : key);
    const kept = readProperty(output, key);
    holdsObjects ||= isObject(kept);
    if (kept === undefined) {
      const isIgnored = part?.outline.nodes.some((node) => isOneWay(node, direction.leftOut));
      if (!isIgnored && !isUnset(input, key)) here++;
    } else if (part?.isDeclared === false) {
      here += KEPT_KEY;
    } else {
      const isOpen = part?.outline.isUntyped === true || isUntypedPart(kept, part?.outline, run);
      below += lossOf(readProperty(input, key), kept, part?.outline, direction, run, isOpen);
    }
  }
  const loss = here + below / (below + 1);
  if (holdsObjects) losses?.set(output, loss);
  return loss;
}

/** Looks at the descriptor, so that a getter which no member declares is not run. */
function isUnset(object: Dictionary, key: string): boolean {
  const descriptor = Object.getOwnPropertyDescriptor(object, key);
  return descriptor !== undefined && 'value' in descriptor && descriptor.value === undefined;
}

/** An object's own keys, and the getters of its class. */
function visibleKeys(object: Dictionary): string[] {
  const keys = Object.keys(object);
  if (isArray(object) || isPlainObject(object)) return keys;
  let prototype = prototypeOf(object);
  while (prototype !== null && !isObjectPrototype(prototype)) {
    for (const [key, descriptor] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
      if ('get' in descriptor) keys.push(key);
    }
    prototype = prototypeOf(prototype);
  }
  return keys;
}
