// The cursor that walks a definition, and the readers of the values, rules and transforms in one.
import { RunnableRule, behaviourOf } from '../compiler/rule.js';
import { nearestName, suggestName } from '../errors/nearest-name.js';
import type { Issue, Path } from '../errors/schema-error.js';
import { StipuleError } from '../errors/stipule-error.js';
import { preview } from '../reports/preview.js';
import { combine } from '../rules/built-in.js';
import { RULES, TRANSFORMS, toTransform } from '../rules/entries.js';
import { type TestFunction, test } from '../rules/make-rule.js';
import { identifyForeign } from '../schema/foreign.js';
import type { KindInfo, Rule, RuleOptions, SchemaNode } from '../schema/node.js';
import { isReference, ref } from '../schema/ref.js';
import { counted } from '../schema/wording.js';
import { isRegExp } from '../values/builtins.js';
import { type Dictionary, isArray, isPlainObject } from '../values/objects.js';
import {
  type NamedCode,
  type RefDepth,
  type Slot,
  MAX_DEFINITION_DEPTH,
  OBJECT_TAG,
  REGEXP_LITERAL,
  TAGS,
  markerOf,
  namedEntries,
  toRegExp,
} from './definition.js';

/** The code of an issue in a definition. */
type MistakeCode =
  | 'unknownKind'
  | 'unknownKey'
  | 'unknownRule'
  | 'unknownTransform'
  | 'unknownDefinition'
  | 'unknownTag'
  | 'unknownRef'
  | 'circularRef'
  | 'skippedRule'
  | 'missing'
  | 'invalid'
  | 'reservedKey'
  | 'circular'
  | 'depth'
  | 'size'
  | 'version';

/** The keys of an object in a definition. A reader deletes those that it has dealt with. */
export type DefinitionKeys = Map<string, ReadCursor>;

/** A shared object is counted at each use, since a few of them can expand to an enormous tree. */
const MAX_VALUES = 1_000_000;

/** The state of one `createSchema` or `selfcheck` call, which all of its cursors share. */
interface ReadState {
  readonly code: NamedCode;
  readonly mistakes: Issue[];
  /** Mistakes that `selfcheck` reports, and that do not stop `createSchema`. */
  readonly warnings: Issue[];
  /** Where each schema, rule and ref was written. */
  readonly cursors: Map<unknown, ReadCursor>;
  valuesLeft: number;
}

/**
 * Points at one value of a definition that is being read, and collects the mistakes found there.
 */
export class ReadCursor {
  private constructor(
    readonly value: unknown,
    readonly key: string | number | undefined,
    private readonly parent: ReadCursor | undefined,
    readonly depth: number,
    readonly state: ReadState,
  ) {}

  /** The cursor of a whole definition. */
  static root(definition: unknown, code: NamedCode): ReadCursor {
    const state = { code, mistakes: [], warnings: [], cursors: new Map(), valuesLeft: MAX_VALUES };
    return new ReadCursor(definition, undefined, undefined, 0, state);
  }

  get path(): Path {
    const outer = this.parent?.path ?? [];
    if (this.key !== undefined) outer.push(this.key);
    return outer;
  }

  /** The value's name in messages. */
  get subject(): string {
    if (typeof this.key === 'string') return preview(this.key);
    if (this.parent === undefined) return 'The definition';
    return this.key === undefined ? this.parent.subject : 'This entry';
  }

  /** A copy whose depth continues from `user`, the `use` that leads here. */
  reachedFrom(user: ReadCursor): ReadCursor {
    return new ReadCursor(this.value, this.key, this.parent, user.depth + 1, this.state);
  }

  /** A cursor with the same path, for another value. */
  holding(value: unknown): ReadCursor {
    return new ReadCursor(value, undefined, this, this.depth, this.state);
  }

  /** The issue for a mistake here. */
  issue(code: MistakeCode, message: string, params: Dictionary = {}): Issue {
    return { path: this.path, code, message, params };
  }

  report(code: MistakeCode, message: string, params?: Dictionary): undefined {
    this.state.mistakes.push(this.issue(code, message, params));
    return undefined;
  }

  /** Reports that the value is not what belongs here. It may be a secret, so it is not shown. */
  expect(expected: string): undefined {
    return this.report('invalid', `${this.subject} must be ${expected}.`, { expected });
  }

  /** Reports a name that is not known, with the one that it most likely misspells. */
  reportUnknown(
    code: MistakeCode,
    message: string,
    name: string,
    known: readonly string[],
    otherwise?: string,
  ): undefined {
    const suggestion = nearestName(name, known);
    const advice = (suggestion === undefined && otherwise) || suggestName(name, known);
    return this.report(
      code,
      `${message} ${advice}`,
      suggestion === undefined ? {} : { suggestion },
    );
  }

  /** Runs `make`, and reports a `StipuleError` that it throws as a mistake at this path. */
  attempt<Result>(make: () => Result): Result | undefined {
    const result = outcomeOf(make);
    return result instanceof StipuleError ? this.report('invalid', result.message) : result;
  }

  /** Runs `read`. Returns `[result]`, or `[]` if it reported a mistake. */
  ifValid<Result>(read: () => Result): Result[] {
    const before = this.state.mistakes.length;
    const result = read();
    return this.state.mistakes.length === before && this.state.valuesLeft >= 0 ? [result] : [];
  }

  /** A cursor for each key. If the value is not an object, that is reported. */
  fields(expected: string): DefinitionKeys | undefined {
    const { value } = this;
    const foreign = identifyForeign(value);
    if (foreign) {
      return this.report('invalid', `${this.subject} is ${foreign.description}. ${foreign.remedy}`);
    }
    if (!isPlainObject(value)) return this.expect(expected);
    const keys = Object.keys(value);
    if (!this.mayOpen(keys.length)) return undefined;
    const fields = new Map(keys.map((key) => [key, this.child(key, value[key])]));
    fields.get('__proto__')?.report('reservedKey', 'A definition cannot have the key "__proto__".');
    fields.delete('__proto__');
    return fields;
  }

  /** A cursor for each item. If the value is not an array, that is reported. */
  items(expected: string): ReadCursor[] | undefined {
    const { value } = this;
    if (!isArray(value)) return this.expect(expected);
    if (!this.mayOpen(value.length)) return undefined;
    return Array.from(value, (item, index) => this.child(index, item));
  }

  private child(key: string | number, value: unknown): ReadCursor {
    return new ReadCursor(value, key, this, this.depth + 1, this.state);
  }

  private mayOpen(size: number): boolean {
    const { state } = this;
    if (state.valuesLeft < 0) return false;
    state.valuesLeft -= size + 1;
    if (state.valuesLeft < 0) {
      this.report('size', `The definition has more than ${MAX_VALUES} values.`);
    } else if (this.depth >= MAX_DEFINITION_DEPTH) {
      this.report('depth', `The definition nests more than ${MAX_DEFINITION_DEPTH} levels deep.`);
    } else if (this.parent?.isWithin(this.value)) {
      const remedy = 'For a recursive schema, name it in "definitions" and write { "use": name }.';
      this.report('circular', `${this.subject} contains itself. ${remedy}`);
    } else {
      return true;
    }
    return false;
  }

  private isWithin(container: unknown): boolean {
    return this.value === container || (this.parent?.isWithin(container) ?? false);
  }
}

/** The result of `make`, or the `StipuleError` that it throws. */
export function outcomeOf<Result>(make: () => Result): Result | StipuleError {
  try {
    return make();
  } catch (error) {
    if (error instanceof StipuleError) return error;
    throw error;
  }
}

/** Takes a key out of the fields, and returns its cursor unless it is set to `undefined`. */
export function take(fields: DefinitionKeys, key: string): ReadCursor | undefined {
  const cursor = fields.get(key);
  fields.delete(key);
  return cursor?.value === undefined ? undefined : cursor;
}

/** Reads the parts of a definition, and resolves `use` among the enclosing `definitions`. */
export interface Reader {
  /** The schema for a definition, or a placeholder if it has a mistake. */
  schema(cursor: ReadCursor): SchemaNode;
  /** Reads a key's value into the form that a constructor takes. `kind` is the option's owner. */
  slot(slot: Slot, cursor: ReadCursor, kind?: KindInfo): unknown;
}

const AS_DATA = `If it is data, write { "${OBJECT_TAG}": { … } } around it.`;

/** The value at a cursor, with its tags and refs decoded. Instances and functions are kept. */
export function readValue(cursor: ReadCursor, refs: RefDepth): unknown {
  const { value } = cursor;
  if (isReference(value)) cursor.state.cursors.set(value, cursor);
  if (isArray(value)) {
    return cursor.items('an array')?.map((item) => {
      if (refs !== 'whole' || !isWrittenRef(item.value)) {
        return readValue(item, refs === 'entries' ? 'whole' : 'none');
      }
      const message = `A ref can stand for this whole list, not an entry. ${AS_DATA}`;
      return item.report('invalid', message);
    });
  }
  if (!isPlainObject(value)) return value;
  const marker = markerOf(value);
  if (marker === undefined || (marker === 'ref' && refs === 'none')) {
    return readProperties(cursor);
  }
  const content = cursor.fields('an object')?.get(marker);
  if (content === undefined) return undefined;
  if (marker === 'ref') return readRef(content);
  return marker === OBJECT_TAG ? readProperties(content) : readTag(marker, content);
}

/** A pattern, a ref to one, or an array of them. Text is the source of a regular expression. */
export function readPatterns(cursor: ReadCursor, refs: RefDepth): unknown {
  const readOne = (one: ReadCursor, depth: RefDepth): unknown =>
    typeof one.value === 'string' ? readSource(one, one.value) : readValue(one, depth);
  if (!isArray(cursor.value)) return readOne(cursor, refs);
  return cursor
    .items('an array')
    ?.map((item) => readOne(item, refs === 'entries' ? 'whole' : 'none'));
}

/** One regular expression. */
export function readRegExp(cursor: ReadCursor): RegExp | undefined {
  const [pattern = /^/] = cursor.ifValid(() => readPatterns(cursor, 'none') ?? null);
  return isRegExp(pattern) ? pattern : cursor.expect('a regular expression');
}

function isWrittenRef(value: unknown): boolean {
  return isReference(value) || (isPlainObject(value) && markerOf(value) === 'ref');
}

function readProperties(cursor: ReadCursor): Dictionary {
  const fields = [...(cursor.fields('an object') ?? [])];
  return Object.fromEntries(fields.map(([key, item]) => [key, readValue(item, 'none')]));
}

/** The ref for the path or the function at a cursor. */
function readRef(cursor: ReadCursor): unknown {
  const { value } = cursor;
  if (typeof value !== 'string' && typeof value !== 'function') {
    return cursor.report('invalid', `A ref is a path, such as "a.b". ${AS_DATA}`);
  }
  // Cast: `ref` takes a function too, and checks its argument.
  const found = cursor.attempt(() => ref(value as string));
  cursor.state.cursors.set(found, cursor);
  return found;
}

function readTag(name: string, content: ReadCursor): unknown {
  const tag = TAGS.get(name);
  if (tag === undefined) {
    const known = [...TAGS.keys(), OBJECT_TAG];
    const message = `There is no tag ${preview(name)}.`;
    return content.reportUnknown('unknownTag', message, name, known, AS_DATA);
  }
  const values = tag.read(content.value);
  return values.length > 0 ? values[0] : content.expect(tag.expected);
}

function readSource(cursor: ReadCursor, source: string): RegExp | undefined {
  if (!REGEXP_LITERAL.test(source)) {
    return toRegExp(source) ?? cursor.expect('a valid regular expression');
  }
  return cursor.report(
    'invalid',
    `Text here is a pattern's source, so these slashes would have to match. Write ` +
      `{ "$regexp": ${preview(source)} }, or escape the first slash.`,
  );
}

/** An entry of `tests` or `transforms`, taken apart. */
interface Call {
  readonly cursor: ReadCursor;
  readonly name: string;
  readonly args: readonly ReadCursor[];
  /** The user's rule or function of that name, if there is one. */
  readonly code?: unknown;
}

/** The rules for the entries of `tests`, less those that have mistakes. */
export function readTests(cursor: ReadCursor, reader: Reader): Rule[] {
  return (cursor.items('an array') ?? []).flatMap((entry) => readRule(entry, reader) ?? []);
}

/** The entries of `transforms` as a constructor takes them, less those that have mistakes. */
export function readTransforms(cursor: ReadCursor): unknown[] {
  return (cursor.items('an array') ?? []).flatMap((entry) => {
    if (typeof entry.value === 'function') return [entry.value];
    const call = readCall(entry, 'transform');
    return (call && readTransform(call)) ?? [];
  });
}

function readCall(cursor: ReadCursor, noun: 'rule' | 'transform'): Call | undefined {
  const expected = 'a name, or an array of a name and its arguments';
  const items = isArray(cursor.value) ? cursor.items(expected) : [cursor];
  const [first, ...args] = items ?? [];
  if (typeof first?.value !== 'string') return items && cursor.expect(expected);
  const { value: name } = first;
  const { tests = {}, transforms = {} } = cursor.state.code;
  const [own, builtIn] = noun === 'rule' ? [tests, RULES] : [transforms, TRANSFORMS];
  // The user's names come first, so that a rule that a later release adds changes nothing.
  if (Object.hasOwn(own, name)) return { cursor, name, args, code: own[name] };
  if (builtIn.has(name)) return { cursor, name, args };
  const code = noun === 'rule' ? 'unknownRule' : 'unknownTransform';
  const known = [...Object.keys(own), ...builtIn.keys()];
  return first.reportUnknown(code, `There is no ${noun} ${preview(name)}.`, name, known);
}

function readRule(cursor: ReadCursor, reader: Reader): Rule | undefined {
  if (cursor.value instanceof RunnableRule) return cursor.value;
  const call = readCall(cursor, 'rule');
  const rule = call && (call.code ? readNamedRule(call) : readBuiltIn(call, reader));
  cursor.state.cursors.set(rule, cursor);
  return rule;
}

function readBuiltIn({ cursor, name, args }: Call, reader: Reader): Rule | undefined {
  const make = RULES.get(name);
  const count = make?.length ?? 0;
  const options = args[count];
  if (args.length < count || args.length > count + 1) {
    const example = [`"${name}"`, ...Array<string>(count).fill('…')].join(', ');
    return cursor.report(
      'invalid',
      `The rule "${name}" takes ${counted(count, 'argument')}, and then options if any. ` +
        `Write it as [${example}] inside "tests".`,
    );
  }
  if (options && !isPlainObject(options.value)) return options.expect("the rule's option object");
  const [values] = cursor.ifValid(() =>
    args.map((arg) => (arg === options ? readValue(arg, 'none') : readArgument(name, arg, reader))),
  );
  return values && cursor.attempt(() => make?.(...values));
}

function readArgument(rule: string, cursor: ReadCursor, reader: Reader): unknown {
  if (rule === 'negate') return readRule(cursor, reader);
  if (rule === 'combine' || rule === 'serial') return readTests(cursor, reader);
  if (rule === 'oneOfType') return reader.slot('schemas', cursor);
  if (rule === 'matches') return readPatterns(cursor, 'entries');
  const takesPath = (rule === 'same' || rule === 'different') && typeof cursor.value === 'string';
  return takesPath ? readRef(cursor) : readValue(cursor, 'entries');
}

function readNamedRule({ cursor, name, args: written, code }: Call): Rule | undefined {
  const [args] = cursor.ifValid(() => written.map((arg) => readValue(arg, 'entries')));
  const made = args && cursor.attempt(() => makeNamedRule(name, code, args) ?? null);
  if (args === undefined || made === undefined) return undefined;
  if (!(made instanceof RunnableRule)) {
    return cursor.report(
      'invalid',
      `The test ${preview(name)} cannot take these arguments. To take some, it must be a function ` +
        'that makes a rule from them: (limit) => test(name, (value) => …).',
    );
  }
  // A copy carries the name, and leaves the user's own rule as it was.
  const rule = new RunnableRule(made, behaviourOf(made));
  namedEntries.set(rule, [name, ...args]);
  return rule;
}

function makeNamedRule(name: string, code: unknown, args: readonly unknown[]): unknown {
  if (!(code instanceof RunnableRule)) {
    // Cast: the user's function says what it takes.
    const make = code as (...values: readonly unknown[]) => unknown;
    return args.length === 0 ? test(name, make as TestFunction) : make(...args);
  }
  const [options, ...others] = args;
  if (args.length === 0) return code;
  if (!isPlainObject(options) || others.length > 0) return undefined;
  // Cast: `combine` checks the options.
  return combine([code], { name: code.name, ...(options as RuleOptions) });
}

function readTransform({ cursor, name, args: written, code }: Call): unknown {
  const [args] = cursor.ifValid(() => written.map((arg) => readValue(arg, 'none')));
  if (args === undefined) return undefined;
  if (typeof code !== 'function') return cursor.attempt(() => toTransform([name, ...args]));
  const apply = (value: unknown): unknown => Reflect.apply(code, undefined, [value, ...args]);
  namedEntries.set(apply, [name, ...args]);
  return apply;
}
