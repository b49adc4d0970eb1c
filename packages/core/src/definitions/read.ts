import type { FieldUse } from '../analysis/refs.js';
import { findRefMistakes } from '../analysis/verify.js';
import { appliesTo } from '../compiler/emit-checks.js';
import { MIXED } from '../compiler/open-kind.js';
import { RunnableRule, behaviourOf } from '../compiler/rule.js';
import { nearestName } from '../errors/nearest-name.js';
import { DefinitionError, type Issue } from '../errors/schema-error.js';
import { StipuleError } from '../errors/stipule-error.js';
import * as kinds from '../kinds/index.js';
import { preview } from '../reports/preview.js';
import { combine } from '../rules/built-in.js';
import { RULES, TRANSFORMS, toTransform } from '../rules/entries.js';
import { type TestFunction, test } from '../rules/make-rule.js';
import { type KindInfo, type Rule, type SchemaNode, isNode } from '../schema/node.js';
import { ANYTHING, COMMON_OPTIONS } from '../schema/option-specs.js';
import { referTo } from '../schema/ref.js';
import { whileLoadingDefinition } from '../schema/stored.js';
import { counted } from '../schema/wording.js';
import type { Validator } from '../types/validator.js';
import {
  CONDITION_KEYS,
  RULES_FOR_OPTIONS,
  findOption,
  optionNames,
} from '../validator/merge-options.js';
import { compiledSchema, toValidator } from '../validator/validator.js';
import { isRegExp } from '../values/builtins.js';
import { type Dictionary, isArray, isPlainObject, mapProperties } from '../values/objects.js';
import { Cursor, type Fields, Walk, take } from './cursor.js';
import {
  KIND_ALIASES,
  MAX_DEFINITION_DEPTH,
  type NamedCode,
  type Slot,
  fromParts,
  namedEntries,
  partsOfKind,
  slotOfArgument,
  slotOfOption,
  verifyNamedCode,
  writtenKindName,
} from './definition.js';
import { TYPE_FORM_KEYS, readSchemaForm, readTypeForm } from './forms.js';
import { readPatterns, readRef, readValue } from './values.js';

/** The newest version of the stored format. A definition that names none is of version 1. */
const FORMAT_VERSION = 1;

/** The keys that say which schema a definition is. It has one of them at most. */
const KIND_KEYS = ['schema', 'type', 'use'];

function read(owner: string, definition: unknown, code: NamedCode): [SchemaNode, Cursor] {
  verifyNamedCode(owner, code);
  const root = new Cursor(definition, new Walk(code, MAX_DEFINITION_DEPTH));
  scopes.set(root, { named: new Map(), built: new Map() });
  return [whileLoadingDefinition(() => readSchema(root)), root];
}

/**
 * Builds a schema from a definition, or throws a `DefinitionError` with its mistakes. Nothing
 * checks that `Output`, if you give it, is the type that the definition describes.
 *
 * @example
 * const Port = createSchema<number>({ type: 'integer', min: 1024, max: 65535 });
 */
export function createSchema<Output = unknown>(
  definition: unknown,
  code: NamedCode = {},
): Validator<Output> {
  const [node, root] = read('createSchema', definition, code);
  const { mistakes } = root.walk;
  if (mistakes.length > 0) {
    const headline = `The definition has ${counted(mistakes.length, 'mistake')}:`;
    throw new DefinitionError('STIPULE_INVALID_DEFINITION', headline, mistakes);
  }
  return toValidator<Output>(node);
}

/**
 * Every mistake in a definition, with its path there: those that `createSchema` throws for, and
 * those that would only show in use, such as a ref to no field.
 *
 * @example
 * selfcheck({ schema: 'strnig' }); // one issue, which suggests "string"
 */
export function selfcheck(definition: unknown, code: NamedCode = {}): Issue[] {
  const [node, root] = read('selfcheck', definition, code);
  reportSkippedRules(root.walk);
  root.attempt(() => {
    for (const { use, error } of findRefMistakes(node)) {
      // A definition of one field is meant to go into an object, whose fields it cannot know.
      if (use.from.length === 0) continue;
      const code = error.code === 'STIPULE_CIRCULAR_REF' ? 'circularRef' : 'unknownRef';
      const path = pathOf(use, root.walk);
      root.walk.mistakes.push({ path, code, message: error.message, params: {} });
    }
  });
  // A ref or a rule is met again in each copy that conditions or `use` make of its schema.
  return [...new Map(root.walk.mistakes.map((issue) => [JSON.stringify(issue), issue])).values()];
}

function reportSkippedRules({ origins }: Walk): void {
  for (const node of origins.keys()) {
    if (!isNode(node) || node.kind.members) continue;
    for (const rule of node.options.tests ?? []) {
      if (appliesTo(rule, node)) continue;
      const kind = writtenKindName(node.kind.name);
      const message = `The rule "${rule.name}" does not apply to "${kind}", and would be skipped.`;
      origins.get(rule)?.report('skippedRule', message);
    }
  }
}

function pathOf({ ref, holder }: FieldUse, { origins }: Walk): Issue['path'] {
  const written = origins.get(ref);
  if (written) return written.path;
  const path = origins.get(holder)?.path;
  const key = ref.path ?? '';
  const index = holder.options.conditions?.findIndex(({ when }) => Object.hasOwn(when, key)) ?? -1;
  return path && index >= 0 ? [...path, 'conditions', index, 'when', key] : (path ?? []);
}

/** Each returns what a constructor takes. `kind` is the owner of an option. */
const READERS: Record<Slot, (cursor: Cursor, kind?: KindInfo) => unknown> = {
  schema: readSchema,
  schemas: (cursor) => cursor.mapItems(readSchema),
  shape: (cursor) => cursor.mapFields(readSchema),
  deferred: readDeferred,
  pattern: (cursor) => readPatterns(cursor, 'whole'),
  data: (cursor) => readValue(cursor, 'none'),
  tests: (cursor) => cursor.mapItems(readRule),
  transforms: (cursor) => cursor.mapItems(readTransform),
  conditions: (cursor, kind = MIXED) => cursor.mapItems((entry) => readCondition(entry, kind)),
  keyPatterns: (cursor) => cursor.mapItems(readKeyPattern),
  setting: (cursor) => readValue(cursor, 'whole'),
  rule: readRule,
  path: (cursor) => (typeof cursor.value === 'string' ? readRef(cursor) : READERS.argument(cursor)),
  patternArgument: (cursor) => readPatterns(cursor, 'entries'),
  argument: (cursor) => readValue(cursor, 'entries'),
};

/** How deep a chain of `use` is followed at once. The rest of the limit is for the entry itself. */
const MAX_USE_DEPTH = (MAX_DEFINITION_DEPTH * 3) / 4;

/** An entry of `definitions`. */
interface Named {
  readonly cursor: Cursor;
  isStarted?: boolean;
  node?: SchemaNode;
}

/** What holds inside the root, or inside a definition that has `definitions`. */
interface Scope {
  readonly named: Map<string, Named>;
  /** An object that is used in several places becomes one schema. */
  readonly built: Map<unknown, SchemaNode>;
}

const scopes = new WeakMap<Cursor, Scope>();

/** The scopes that a cursor lies in, innermost first. */
function scopesAround(cursor: Cursor): Scope[] {
  const found: Scope[] = [];
  for (let outer: Cursor | undefined = cursor; outer; outer = outer.parent) {
    const scope = scopes.get(outer);
    if (scope) found.push(scope);
  }
  return found;
}

/** The schema for a definition. One that cannot be built is `any`, so that the rest is checked. */
function readSchema(cursor: Cursor): SchemaNode {
  const { value, walk } = cursor;
  if (isNode(value)) return value;
  const [scope] = scopesAround(cursor);
  const node = scope?.built.get(value) ?? cursor.attempt(readDefinition)[0];
  if (node === undefined) return fromParts('any', {});
  scope?.built.set(value, node);
  if (!walk.origins.has(node)) walk.origins.set(node, cursor);
  return node;
}

/** A function that returns the schema, once the whole definition is read. */
function readDeferred(cursor: Cursor): unknown {
  const { value } = cursor;
  if (typeof value === 'function') return value;
  const isOnlyName = isPlainObject(value) && Object.keys(value).join() === 'use';
  const target = isOnlyName ? findNamed(cursor.at('use', value.use)) : { node: readSchema(cursor) };
  return () => target.node;
}

function readDefinition(cursor: Cursor): SchemaNode | undefined {
  const fields = cursor.fields('an object such as { "schema": "string" }, or a schema');
  const version = take(fields, '$version');
  if (version && version.value !== FORMAT_VERSION) {
    throw version.report(
      'version',
      `This release reads version ${FORMAT_VERSION} of the format, and the definition is of ` +
        `version ${preview(version.value)}. Upgrade Stipule to read it.`,
    );
  }
  take(fields, '$comment');
  const [kindKey, ...others] = KIND_KEYS.flatMap((key) => take(fields, key) ?? []);
  for (const key of others) {
    key.report('invalid', `Set "${kindKey?.key}" or "${key.key}", not both.`);
  }

  const named = new Map<string, Named>();
  take(fields, 'definitions')?.attempt((definitions) => {
    for (const [name, entry] of definitions.fields()) named.set(name, { cursor: entry });
    scopes.set(cursor, { named, built: new Map() });
  });
  const [node] = cursor.attempt(() =>
    kindKey?.key === 'use' ? readUse(cursor, fields, kindKey) : readNode(cursor, fields, kindKey),
  );
  for (const entry of named.values()) resolve(entry, entry.cursor.depth);
  return node;
}

function readUse(cursor: Cursor, fields: Fields, name: Cursor): SchemaNode {
  const named = findNamed(name);
  // A long chain of `use` would exceed the depth limit, so a `lazy` stands in if it has all of these
  // options, and `readDefinition` picks the entry up later, from its own depth.
  const isDeferred =
    cursor.depth >= MAX_USE_DEPTH &&
    [...fields.keys()].every((key) => Object.hasOwn(COMMON_OPTIONS, key));
  if (!isDeferred) resolve(named, cursor.depth + 1);
  const node = named.node ?? fromParts('lazy', { of: () => named.node });
  if (fields.size === 0) return node;
  return withOptions(node, readOptions(fields, node.kind, ['definitions']), cursor, fields);
}

function findNamed(cursor: Cursor): Named {
  const { value: name } = cursor;
  if (typeof name !== 'string') throw cursor.expect('the name of one of the "definitions"');
  const tables = scopesAround(cursor).map(({ named }) => named);
  const named = tables.find((table) => table.has(name))?.get(name);
  if (named) return named;
  const known = tables.flatMap((table) => [...table.keys()]);
  throw cursor.reportUnknown('unknownDefinition', 'There is no definition named', name, known);
}

/** Reads a named definition once. It has no `node` while it is being read. */
function resolve(named: Named, depth: number): void {
  if (named.isStarted) return;
  named.isStarted = true;
  named.node = readSchema(named.cursor.holding(named.cursor.value, depth));
}

/** Reads a definition whose kind is named by `schema`, by `type`, or not at all. */
function readNode(cursor: Cursor, fields: Fields, kindKey: Cursor | undefined): SchemaNode {
  const implied = fields.has('shape') ? 'nested' : fields.has('of') ? 'list' : 'mixed';
  const name = kindKey ? readKindName(kindKey) : implied;
  const isTyped = kindKey?.key === 'type';
  const complete = isTyped ? readTypeForm(name, fields, cursor) : readSchemaForm(name, fields);
  const bare = readStructure(cursor, fields, name);
  const formKeys = isTyped ? TYPE_FORM_KEYS : kindKey ? [] : KIND_KEYS;
  const otherKeys = [...Object.keys(partsOfKind(name) ?? {}), ...formKeys, 'definitions'];
  return withOptions(bare, complete(readOptions(fields, bare.kind, otherKeys)), cursor, fields);
}

/** A misspelt name is read as the nearest one, so that the mistakes inside are found too. */
function readKindName(cursor: Cursor): string {
  const { value } = cursor;
  if (typeof value !== 'string') throw cursor.expect('the name of a kind, such as "string"');
  const name = KIND_ALIASES.get(value) ?? value;
  if (partsOfKind(name)) return name;
  const known = [...KIND_ALIASES.keys(), ...Object.keys(kinds)];
  const mistake = cursor.reportUnknown('unknownKind', 'There is no kind', value, known);
  const nearest = nearestName(value, known);
  if (nearest === undefined) throw mistake;
  return KIND_ALIASES.get(nearest) ?? nearest;
}

/** The schema of a kind with its parts, and no options. */
function readStructure(cursor: Cursor, fields: Fields, name: string): SchemaNode {
  const expected = partsOfKind(name) ?? {};
  const written: Cursor[] = [];
  const parts = mapProperties(expected, ({ slot, placeholder, whenAbsent }, key) => {
    const given = take(fields, key);
    if (given) {
      written.push(given);
      return [...given.attempt(READERS[slot]), placeholder()][0];
    }
    if (!whenAbsent) {
      cursor.report('missing', `"${writtenKindName(name)}" needs "${key}".`, { key });
    }
    return whenAbsent === 'nothing' ? undefined : placeholder();
  });
  const [only = cursor, another] = written;
  const [node] = (another ? cursor : only).attempt(() => fromParts(name, parts));
  if (node) return node;
  const placeholders = mapProperties(expected, (part) => part.placeholder());
  return fromParts(name, placeholders);
}

/** The options that the fields set, less those with mistakes. `otherKeys` are for suggestions. */
function readOptions(fields: Fields, kind: KindInfo, otherKeys: readonly string[]): Dictionary {
  const options: Dictionary = {};
  for (const [name, cursor] of fields) {
    cursor.attempt(({ value }) => {
      const spec = findOption(kind, name);
      if (spec === undefined) {
        const lead = `The kind "${writtenKindName(kind.name)}" has no key`;
        throw cursor.reportUnknown('unknownKey', lead, name, [...otherKeys, ...optionNames(kind)]);
      }
      const setting = value === undefined ? undefined : READERS[slotOfOption(name)](cursor, kind);
      if (setting !== undefined && !spec.accepts(setting)) throw cursor.expect(spec.expected);
      options[name] = setting;
    });
  }
  return options;
}

/** Applies a definition's options to a schema. An invalid option is reported and left out. */
function withOptions(
  bare: SchemaNode,
  options: Dictionary,
  cursor: Cursor,
  fields: Fields,
): SchemaNode {
  // `sensitive` goes first, so that no error shows a setting of such a schema.
  const secrecy = (options.sensitive ?? options.writeOnly) === true ? { sensitive: true } : {};
  const build = (entries: readonly [string, unknown][]): SchemaNode | string => {
    try {
      return compiledSchema(bare).with(secrecy, Object.fromEntries(entries));
    } catch (error) {
      if (error instanceof StipuleError) return error.message;
      throw error;
    }
  };
  const entries = Object.entries(options);
  for (;;) {
    const outcome = build(entries);
    if (isNode(outcome)) return outcome;
    // To locate the mistake, find the last option whose removal changes or removes the error.
    const index = entries.findLastIndex((_, at) => build(entries.toSpliced(at, 1)) !== outcome);
    const [culprit] = index < 0 ? [] : entries.splice(index, 1);
    ((culprit && fields.get(culprit[0])) ?? cursor).report('invalid', outcome);
    if (culprit === undefined) return bare;
  }
}

function readKeyPattern(pair: Cursor): unknown {
  const expected = 'an array of a pattern and a definition';
  const [key, definition, more] = pair.items(expected);
  if (!key || !definition || more) throw pair.expect(expected);
  const schema = readSchema(definition);
  const pattern = readPatterns(key, 'none');
  if (!isRegExp(pattern)) throw key.expect('a regular expression');
  return [pattern, schema];
}

/** A condition's test that is given as options is a `mixed`, which takes bounds and a pattern too. */
const TEST_KIND = { ...MIXED, options: mapProperties(RULES_FOR_OPTIONS, () => ANYTHING) };

function readCondition(cursor: Cursor, kind: KindInfo): Dictionary {
  const fields = cursor.fields('an object with "when", and "then" or "otherwise"');
  const [when, then, otherwise] = CONDITION_KEYS.map((key) => take(fields, key));
  for (const [key, stray] of fields) {
    stray.reportUnknown('unknownKey', 'A condition has no key', key, CONDITION_KEYS);
  }
  if (when === undefined) cursor.report('missing', 'A condition needs "when".', { key: 'when' });
  const readTest = (test: Cursor, path: string): unknown => {
    const part = readConditionPart(test, TEST_KIND);
    referTo(path);
    return part;
  };
  return {
    when: when?.attempt(() => when.mapFields(readTest))[0] ?? {},
    then: then?.attempt(() => readConditionPart(then, kind))[0],
    otherwise: otherwise?.attempt(() => readConditionPart(otherwise, kind))[0],
  };
}

/** A test or a branch is a schema if it names a kind, and else options. */
function readConditionPart(cursor: Cursor, kind: KindInfo): unknown {
  const { value } = cursor;
  const namesKind = isPlainObject(value) && KIND_KEYS.some((key) => Object.hasOwn(value, key));
  if (isNode(value) || namesKind) return readSchema(cursor);
  const fields = cursor.fields('a definition or options, such as { "required": true }');
  take(fields, '$comment');
  return readOptions(fields, kind, KIND_KEYS);
}

/** Takes an entry of `tests` or `transforms` apart. `code` is the user's own of that name. */
function readCall(cursor: Cursor, noun: 'rule' | 'transform'): [string, Cursor[], code?: unknown] {
  const [first, ...args] = isArray(cursor.value) ? cursor.items() : [cursor];
  if (typeof first?.value !== 'string') {
    throw cursor.expect('a name, or an array of a name and its arguments');
  }
  const { value: name } = first;
  const { tests = {}, transforms = {} } = cursor.walk.code;
  const [own, builtIn] = noun === 'rule' ? [tests, RULES] : [transforms, TRANSFORMS];
  // The user's names come first, so that a rule that a later release adds changes nothing.
  if (Object.hasOwn(own, name)) return [name, args, own[name]];
  if (builtIn.has(name)) return [name, args];
  const code = noun === 'rule' ? 'unknownRule' : 'unknownTransform';
  const known = [...Object.keys(own), ...builtIn.keys()];
  throw first.reportUnknown(code, `There is no ${noun}`, name, known);
}

function readArguments(call: Cursor, args: Cursor[], slotOf: (arg: Cursor) => Slot): unknown[] {
  return call.whole(() => args.flatMap((arg) => arg.attempt(READERS[slotOf(arg)])));
}

function readRule(cursor: Cursor): Rule {
  if (cursor.value instanceof RunnableRule) return cursor.value;
  const [name, args, code] = readCall(cursor, 'rule');
  const make = code ? undefined : RULES.get(name);
  const rule = make ? readBuiltIn(cursor, name, args, make) : readNamed(cursor, name, args, code);
  cursor.walk.origins.set(rule, cursor);
  return rule;
}

type RuleMaker = (...args: unknown[]) => Rule;

function readBuiltIn(cursor: Cursor, name: string, args: Cursor[], make: RuleMaker): Rule {
  const count = make.length;
  if (args.length < count || args.length > count + 1) {
    const example = [`"${name}"`, ...Array<string>(count).fill('…')].join(', ');
    throw cursor.report(
      'invalid',
      `The rule "${name}" takes ${counted(count, 'argument')}, and then options if any. ` +
        `Write it as [${example}] inside "tests".`,
    );
  }
  const options = args[count];
  if (options && !isPlainObject(options.value)) throw options.expect("the rule's option object");
  const slotOf = (arg: Cursor): Slot => (arg === options ? 'data' : slotOfArgument(name));
  return make(...readArguments(cursor, args, slotOf));
}

function readNamed(cursor: Cursor, name: string, written: Cursor[], code: unknown): Rule {
  const args = readArguments(cursor, written, () => 'argument');
  const made = makeNamedRule(name, code, args);
  if (!(made instanceof RunnableRule)) {
    throw cursor.report(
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
    return args.length === 0 ? test(name, code as TestFunction) : (code as RuleMaker)(...args);
  }
  const [options, ...others] = args;
  if (args.length === 0) return code;
  if (!isPlainObject(options) || others.length > 0) return undefined;
  return combine([code], { name: code.name, ...options });
}

function readTransform(cursor: Cursor): unknown {
  if (typeof cursor.value === 'function') return cursor.value;
  const [name, written, code] = readCall(cursor, 'transform');
  const args = readArguments(cursor, written, () => 'data');
  if (typeof code !== 'function') return toTransform([name, ...args]);
  const apply = (value: unknown): unknown => Reflect.apply(code, undefined, [value, ...args]);
  namedEntries.set(apply, [name, ...args]);
  return apply;
}
