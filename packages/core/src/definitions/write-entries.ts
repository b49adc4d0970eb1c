import { preview } from '../reports/preview.js';
import { toRule } from '../rules/entries.js';
import { toTransform } from '../rules/transforms.js';
import type { Rule } from '../schema/node.js';
import { isReference } from '../schema/ref.js';
import type { NamedCode } from './definition.js';
import { namedEntries } from './named-code.js';
import type { RefDepth, Slot } from './slots.js';
import type { WriteCursor } from './write-cursor.js';
import { writeValue } from './write-values.js';

/** Writes the parts of a definition. */
export interface Writer {
  readonly code: NamedCode;
  /** The JSON for the value of a key. */
  slot(slot: Slot, value: unknown, cursor: WriteCursor): unknown;
}

/** An entry of `tests`: a name, or an array of a name and its arguments. */
export function writeRule(entry: unknown, cursor: WriteCursor, writer: Writer): unknown {
  const rule = toRule(entry);
  const named = namedEntries.get(rule) ?? findName(writer.code.tests, rule, ...plainTestOf(rule));
  if (named) return writeNamed(named, 'entries', cursor);
  if (rule.type === 'custom') {
    const message = `The test ${preview(rule.name)} is code.`;
    return cursor.report(
      'code',
      `${message} Name it: toDefinition(schema, { tests: { name: it } }).`,
    );
  }
  const args = writeArguments(rule, cursor, writer);
  const options = Object.entries(rule.options).filter(([, setting]) => setting !== undefined);
  if (options.length > 0) {
    args.push(writeValue(Object.fromEntries(options), 'none', cursor.at(args.length + 1)));
  }
  return callOf(rule.type, args);
}

/** An entry of `transforms`: a name, or an array of a name and its arguments. */
export function writeTransform(entry: unknown, cursor: WriteCursor, { code }: Writer): unknown {
  const { name, arguments: args, apply } = toTransform(entry);
  if (name !== undefined) return writeNamed([name, ...args], 'none', cursor);
  const named = namedEntries.get(apply) ?? findName(code.transforms, apply);
  if (named) return writeNamed(named, 'none', cursor);
  const remedy = 'Name it: toDefinition(schema, { transforms: { name: it } }).';
  return cursor.report('code', `This transform is code. ${remedy}`);
}

function writeArguments(rule: Rule, cursor: WriteCursor, writer: Writer): unknown[] {
  const { type, rules, arguments: args } = rule;
  if (type === 'negate') return rules.map((inner) => writeRule(inner, cursor.at(1), writer));
  if (type === 'combine' || type === 'serial') return [writer.slot('tests', rules, cursor.at(1))];
  if (type === 'oneOfType') return [writer.slot('schemas', args[0], cursor.at(1))];
  const takesPath = type === 'same' || type === 'different';
  return args.map(
    (argument, index) =>
      (takesPath && isReference(argument) && argument.path) ||
      writeValue(argument, 'entries', cursor.at(index + 1)),
  );
}

/**
 * A test may be written by its function's name only if reading that name gives the same test back.
 */
function plainTestOf({ type, name, arguments: [check], options }: Rule): [] | [string, unknown] {
  const isPlain = type === 'custom' && Object.keys(options).every((key) => key === 'async');
  return isPlain ? [name, check] : [];
}

function findName(
  table: Readonly<Record<string, unknown>> = {},
  code: unknown,
  ...[name, alternative]: [] | [string, unknown]
): [string] | undefined {
  const found = Object.keys(table).find(
    (key) => table[key] === code || (key === name && table[key] === alternative),
  );
  return found === undefined ? undefined : [found];
}

function writeNamed(
  [name, ...args]: readonly [string, ...unknown[]],
  refs: RefDepth,
  cursor: WriteCursor,
): unknown {
  return callOf(
    name,
    args.map((argument, index) => writeValue(argument, refs, cursor.at(index + 1))),
  );
}

function callOf(name: string, args: readonly unknown[]): unknown {
  return args.length === 0 ? name : [name, ...args];
}
