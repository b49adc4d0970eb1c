import { RunnableRule, behaviourOf } from '../compiler/rule.js';
import { preview } from '../reports/preview.js';
import { combine } from '../rules/combinators.js';
import { type TestFunction, test } from '../rules/custom.js';
import { RULES } from '../rules/entries.js';
import { TRANSFORMS, toTransform } from '../rules/transforms.js';
import type { Rule, RuleOptions } from '../schema/node.js';
import { isReference, ref } from '../schema/ref.js';
import { counted } from '../schema/wording.js';
import { isRegExp } from '../values/builtins.js';
import { type Dictionary, isArray, isPlainObject } from '../values/objects.js';
import {
  OBJECT_TAG,
  type RefDepth,
  TAGS,
  isRegExpLiteral,
  markerOf,
  namedEntries,
  toRegExp,
} from './definition.js';
import type { ReadCursor, ReadState, Reader } from './read-cursor.js';

const AS_DATA = `If it is data, write { "${OBJECT_TAG}": { … } } around it.`;

/** The value at a cursor, with its tags and refs decoded. Instances and functions are kept. */
export function readValue(cursor: ReadCursor, refs: RefDepth, state: ReadState): unknown {
  const { value } = cursor;
  if (isReference(value)) state.cursors.set(value, cursor);
  if (isArray(value)) {
    return cursor.items('an array')?.map((item) => {
      if (refs !== 'whole' || !isWrittenRef(item.value)) {
        return readValue(item, refs === 'entries' ? 'whole' : 'none', state);
      }
      return item.report(
        'invalid',
        `A ref can stand for this whole list, not an entry. ${AS_DATA}`,
      );
    });
  }
  if (!isPlainObject(value)) return value;
  const marker = markerOf(value);
  if (marker === undefined || (marker === 'ref' && refs === 'none')) {
    return readProperties(cursor, state);
  }
  const content = cursor.fields('an object')?.get(marker);
  if (content === undefined) return undefined;
  if (marker === 'ref') return readRef(content, state);
  return marker === OBJECT_TAG ? readProperties(content, state) : readTag(marker, content);
}

/** A pattern, a ref to one, or an array of them. Text is the source of a regular expression. */
export function readPatterns(cursor: ReadCursor, refs: RefDepth, state: ReadState): unknown {
  const readOne = (one: ReadCursor, depth: RefDepth): unknown =>
    typeof one.value === 'string' ? readSource(one, one.value) : readValue(one, depth, state);
  if (!isArray(cursor.value)) return readOne(cursor, refs);
  return cursor
    .items('an array')
    ?.map((item) => readOne(item, refs === 'entries' ? 'whole' : 'none'));
}

/** One regular expression. */
export function readRegExp(cursor: ReadCursor, state: ReadState): RegExp | undefined {
  const [pattern = /^/] = cursor.ifValid(() => readPatterns(cursor, 'none', state) ?? null);
  return isRegExp(pattern) ? pattern : cursor.expect('a regular expression');
}

function isWrittenRef(value: unknown): boolean {
  return isReference(value) || (isPlainObject(value) && markerOf(value) === 'ref');
}

function readProperties(cursor: ReadCursor, state: ReadState): Dictionary {
  const fields = [...(cursor.fields('an object') ?? [])];
  return Object.fromEntries(fields.map(([key, item]) => [key, readValue(item, 'none', state)]));
}

/** The ref for the path or the function at a cursor. */
function readRef(cursor: ReadCursor, state: ReadState): unknown {
  const { value } = cursor;
  if (typeof value !== 'string' && typeof value !== 'function') {
    return cursor.report('invalid', `A ref is a path, such as "a.b". ${AS_DATA}`);
  }
  // Cast: `ref` takes a function too, and checks its argument.
  const found = cursor.attempt(() => ref(value as string));
  state.cursors.set(found, cursor);
  return found;
}

function readTag(name: string, content: ReadCursor): unknown {
  const tag = TAGS.get(name);
  if (tag === undefined) {
    const known = [...TAGS.keys(), OBJECT_TAG];
    content.reportUnknown('unknownTag', `There is no tag ${preview(name)}.`, name, known, AS_DATA);
    return undefined;
  }
  const values = tag.read(content.value);
  return values.length > 0 ? values[0] : content.expect(tag.expected);
}

function readSource(cursor: ReadCursor, source: string): RegExp | undefined {
  if (!isRegExpLiteral(source)) {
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
  readonly nameCursor: ReadCursor;
  readonly args: readonly ReadCursor[];
}

/** The rules for the entries of `tests`, less those that have mistakes. */
export function readTests(cursor: ReadCursor, reader: Reader): Rule[] {
  return (cursor.items('an array') ?? []).flatMap((entry) => readRule(entry, reader) ?? []);
}

/** The entries of `transforms` as a constructor takes them, less those that have mistakes. */
export function readTransforms(cursor: ReadCursor, reader: Reader): unknown[] {
  return (cursor.items('an array') ?? []).flatMap((entry) => {
    if (typeof entry.value === 'function') return [entry.value];
    const call = readCall(entry);
    return (call && readTransform(call, reader)) ?? [];
  });
}

function readCall(cursor: ReadCursor): Call | undefined {
  const expected = 'a name, or an array of a name and its arguments';
  const items = isArray(cursor.value) ? cursor.items(expected) : [cursor];
  if (items === undefined) return undefined;
  const [nameCursor, ...args] = items;
  if (typeof nameCursor?.value !== 'string') return cursor.expect(expected);
  return { cursor, name: nameCursor.value, nameCursor, args };
}

function readRule(cursor: ReadCursor, reader: Reader): Rule | undefined {
  if (cursor.value instanceof RunnableRule) return cursor.value;
  const call = readCall(cursor);
  if (call === undefined) return undefined;
  const { name, nameCursor } = call;
  const { tests = {} } = reader.state.code;
  // The user's names come first, so that a rule that a later release adds changes nothing.
  const isNamedCode = Object.hasOwn(tests, name);
  if (!isNamedCode && !RULES.has(name)) {
    const known = [...Object.keys(tests), ...RULES.keys()];
    nameCursor.reportUnknown('unknownRule', `There is no rule ${preview(name)}.`, name, known);
    return undefined;
  }
  const rule = isNamedCode ? readNamedRule(call, tests[name], reader) : readBuiltIn(call, reader);
  reader.state.cursors.set(rule, cursor);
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
    args.map((argument) =>
      argument === options
        ? readValue(argument, 'none', reader.state)
        : readArgument(name, argument, reader),
    ),
  );
  return values && cursor.attempt(() => make?.(...values));
}

function readArgument(rule: string, cursor: ReadCursor, reader: Reader): unknown {
  const { state } = reader;
  if (rule === 'negate') return readRule(cursor, reader);
  if (rule === 'combine' || rule === 'serial') return readTests(cursor, reader);
  if (rule === 'oneOfType') return reader.slot('schemas', cursor);
  if (rule === 'matches') return readPatterns(cursor, 'entries', state);
  const takesPath = (rule === 'same' || rule === 'different') && typeof cursor.value === 'string';
  return takesPath ? readRef(cursor, state) : readValue(cursor, 'entries', state);
}

function readNamedRule(call: Call, code: unknown, { state }: Reader): Rule | undefined {
  const { cursor, name } = call;
  const [args] = cursor.ifValid(() => call.args.map((arg) => readValue(arg, 'entries', state)));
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

function readTransform(call: Call, { state }: Reader): unknown {
  const { cursor, name, nameCursor } = call;
  const { transforms = {} } = state.code;
  const code = Object.hasOwn(transforms, name) ? transforms[name] : undefined;
  if (code === undefined && !TRANSFORMS.has(name)) {
    const message = `There is no transform ${preview(name)}.`;
    const known = [...Object.keys(transforms), ...TRANSFORMS.keys()];
    nameCursor.reportUnknown('unknownTransform', message, name, known);
    return undefined;
  }
  const [args] = cursor.ifValid(() => call.args.map((arg) => readValue(arg, 'none', state)));
  if (args === undefined) return undefined;
  if (code === undefined) return cursor.attempt(() => toTransform([name, ...args]));
  const apply = (value: unknown): unknown => code(value, ...args);
  namedEntries.set(apply, [name, ...args]);
  return apply;
}
