import { StipuleError } from '../errors/stipule-error.js';
import type { SchemaNode } from '../schema/node.js';
import type { FieldTarget, Need, Reference, Target } from '../schema/ref.js';
import { decoded } from '../values/encoded.js';
import { isArray, isObject, readPath, readProperty } from '../values/objects.js';
import { Run, computeDefault, subtreesOf, synchronous } from './run.js';

/** A compiled schema. It returns the output, or a promise of it, and leaves failures in the run. */
export type Program = (value: unknown, run: Run, scope: Scope | undefined) => unknown;

/** What is known of an object's fields before any value is. */
export interface Layout {
  readonly fields: ReadonlyMap<string, SchemaNode>;
  readonly isWriting: boolean;
  /** The program that casts a field's value without validating it. */
  previewOf(field: SchemaNode): Program;
}

/** An object under validation, in which refs find its fields. */
export class Scope {
  readonly #outputs = new Map<string, unknown>();
  #defaults: Map<string, unknown> | undefined;
  readonly root: Scope;

  constructor(
    readonly parent: Scope | undefined,
    readonly layout: Layout,
    readonly input: object,
  ) {
    this.root = parent?.root ?? this;
  }

  /** A field's input. A default function runs once, so that a preview and the output agree. */
  given(key: string): unknown {
    const value = readProperty(this.input, key);
    if (value !== undefined || this.layout.isWriting) return value;
    const { default: fill, conditions, raw, base } = this.layout.fields.get(key)?.options ?? {};
    if (typeof fill !== 'function' || conditions || raw || base !== undefined) return undefined;
    this.#defaults ??= new Map();
    // Cast: a default that is a function takes no arguments.
    if (!this.#defaults.has(key)) this.#defaults.set(key, computeDefault(fill as () => unknown));
    return this.#defaults.get(key);
  }

  settle(key: string, output: unknown): void {
    this.#outputs.set(key, output);
  }

  hasOutput(key: string): boolean {
    return this.#outputs.get(key) !== undefined;
  }

  /** A field's output. If refs form a cycle and it has not been validated yet, it is only cast. */
  output(key: string, run: Run): unknown {
    const field = this.layout.fields.get(key);
    if (field !== undefined && !this.#outputs.has(key)) {
      this.#outputs.set(key, undefined);
      const aside = new Run(run.options);
      aside.depth = run.depth;
      this.settle(key, this.layout.previewOf(field)(this.given(key), aside, this));
    }
    const output = this.#outputs.get(key);
    const mayBeEncoded = this.layout.isWriting && isObject(output);
    return mayBeEncoded ? decoded(output, subtreesOf(run).decoded) : output;
  }
}

/** The value that a ref leads to. */
export function resolve(target: Target, run: Run, scope: Scope | undefined): unknown {
  if (target.source === 'field') return scope && resolveField(target, run, scope);
  const context = run.options?.context;
  const found =
    target.source === 'function' ? target.compute(context) : readPath(context, target.keys);
  return synchronous(found, 'A ref');
}

/**
 * A context may have this method, to say that a path leads into input. Like a field, such a value
 * may be absent or invalid, which is then the sender's mistake and not the developer's.
 */
const HOLDS_INPUT = Symbol.for('stipule.holdsInput');

interface InputContext {
  [HOLDS_INPUT]?(keys: readonly string[]): boolean;
}

/** `resolve` for a check. Throws if the context lacks the value, rather than skip the check. */
export function resolveNeeded(
  { path, target }: Reference,
  need: Need | undefined,
  run: Run,
  scope: Scope | undefined,
): unknown {
  const found = resolve(target, run, scope);
  if (target.source === 'field' || need === undefined || need.fits(found)) return found;
  const context = run.options?.context;
  // Cast: any object may have the method.
  const input = isObject(context) ? (context as InputContext) : undefined;
  if (target.source === 'context' && input?.[HOLDS_INPUT]?.(target.keys)) return found;
  const name = path === undefined ? 'A ref with a function' : `ref("${path}")`;
  const type = isArray(found) ? 'a list' : `a value of type ${typeof found}`;
  const given = found === undefined || found === null || Number.isNaN(found) ? String(found) : type;
  throw new StipuleError(
    'STIPULE_UNKNOWN_REF',
    `${name} must lead to ${need.words}, but leads to ${given}. Check the call's \`context\`.`,
  );
}

function resolveField({ up, keys }: FieldTarget, run: Run, innermost: Scope): unknown {
  const { root } = innermost;
  const [first = ''] = keys;
  const isDirect = up === Infinity && (keys.length === 1 || root.hasOutput(first));
  let scope = isDirect ? root : innermost;
  const left: Scope[] = [];
  while (left.length < up && scope.parent !== undefined) {
    left.push(scope);
    scope = scope.parent;
  }
  if (up !== Infinity && left.length < up) return undefined;
  // A path that leads back into an object under way continues there, since it has no output yet.
  let index = 0;
  for (const inner of left.reverse()) {
    const key = keys[index];
    const leadsInside = key !== undefined && inner.input === readProperty(scope.input, key);
    if (!leadsInside || index === keys.length - 1) break;
    scope = inner;
    index++;
  }
  return readPath(scope.output(keys[index] ?? '', run), keys.slice(index + 1));
}
