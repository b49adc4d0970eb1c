import { RunnableRule, behaviourOf } from '../compiler/rule.js';
import { preview } from '../reports/preview.js';
import { combine } from '../rules/combinators.js';
import { type TestFunction, test } from '../rules/custom.js';
import { RULES } from '../rules/entries.js';
import { TRANSFORMS, toTransform } from '../rules/transforms.js';
import type { Rule, RuleOptions } from '../schema/node.js';
import { counted } from '../schema/wording.js';
import { isArray, isPlainObject } from '../values/objects.js';
import { namedEntries } from './named-code.js';
import type { Place } from './place.js';
import { readPatterns, readRef, readValue } from './read-values.js';
import type { Reader } from './reader.js';

/** An entry of `tests` or `transforms`, taken apart. */
interface Call {
  readonly place: Place;
  readonly name: string;
  readonly namePlace: Place;
  readonly args: readonly Place[];
}

/** The rules for the entries of `tests`, less those that have mistakes. */
export function readTests(place: Place, reader: Reader): Rule[] {
  return (place.items('an array') ?? []).flatMap((entry) => readRule(entry, reader) ?? []);
}

/** The entries of `transforms` as a constructor takes them, less those that have mistakes. */
export function readTransforms(place: Place, reader: Reader): unknown[] {
  return (place.items('an array') ?? []).flatMap((entry) => {
    if (typeof entry.value === 'function') return [entry.value];
    const call = readCall(entry);
    return (call && readTransform(call, reader)) ?? [];
  });
}

function readCall(place: Place): Call | undefined {
  const expected = 'a name, or an array of a name and its arguments';
  const items = isArray(place.value) ? place.items(expected) : [place];
  if (items === undefined) return undefined;
  const [namePlace, ...args] = items;
  if (typeof namePlace?.value !== 'string') return place.expect(expected);
  return { place, name: namePlace.value, namePlace, args };
}

function readRule(place: Place, reader: Reader): Rule | undefined {
  if (place.value instanceof RunnableRule) return place.value;
  const call = readCall(place);
  if (call === undefined) return undefined;
  const { name, namePlace } = call;
  const { tests = {} } = reader.reading.code;
  // The user's names come first, so that a rule that a later release adds changes nothing.
  const isNamedCode = Object.hasOwn(tests, name);
  if (!isNamedCode && !RULES.has(name)) {
    const known = [...Object.keys(tests), ...RULES.keys()];
    namePlace.reportUnknown('unknownRule', `There is no rule ${preview(name)}.`, name, known);
    return undefined;
  }
  const rule = isNamedCode ? readNamedRule(call, tests[name], reader) : readBuiltIn(call, reader);
  reader.reading.places.set(rule, place);
  return rule;
}

function readBuiltIn({ place, name, args }: Call, reader: Reader): Rule | undefined {
  const make = RULES.get(name);
  const count = make?.length ?? 0;
  const options = args[count];
  if (args.length < count || args.length > count + 1) {
    const example = [`"${name}"`, ...Array<string>(count).fill('…')].join(', ');
    return place.report(
      'invalid',
      `The rule "${name}" takes ${counted(count, 'argument')}, and then options if any. ` +
        `Write it as [${example}] inside "tests".`,
    );
  }
  if (options && !isPlainObject(options.value)) return options.expect("the rule's option object");
  const [values] = place.flawless(() =>
    args.map((argument) =>
      argument === options
        ? readValue(argument, 'none', reader.reading)
        : readArgument(name, argument, reader),
    ),
  );
  return values && place.attempt(() => make?.(...values));
}

function readArgument(rule: string, place: Place, reader: Reader): unknown {
  const { reading } = reader;
  if (rule === 'negate') return readRule(place, reader);
  if (rule === 'combine' || rule === 'serial') return readTests(place, reader);
  if (rule === 'oneOfType') return reader.slot('schemas', place);
  if (rule === 'matches') return readPatterns(place, 'entries', reading);
  const takesPath = (rule === 'same' || rule === 'different') && typeof place.value === 'string';
  return takesPath ? readRef(place, reading) : readValue(place, 'entries', reading);
}

function readNamedRule(call: Call, code: unknown, { reading }: Reader): Rule | undefined {
  const { place, name } = call;
  const [args] = place.flawless(() => call.args.map((arg) => readValue(arg, 'entries', reading)));
  const made = args && place.attempt(() => makeNamedRule(name, code, args) ?? null);
  if (args === undefined || made === undefined) return undefined;
  if (!(made instanceof RunnableRule)) {
    return place.report(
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

function readTransform(call: Call, { reading }: Reader): unknown {
  const { place, name, namePlace } = call;
  const { transforms = {} } = reading.code;
  const code = Object.hasOwn(transforms, name) ? transforms[name] : undefined;
  if (code === undefined && !TRANSFORMS.has(name)) {
    const problem = `There is no transform ${preview(name)}.`;
    const known = [...Object.keys(transforms), ...TRANSFORMS.keys()];
    namePlace.reportUnknown('unknownTransform', problem, name, known);
    return undefined;
  }
  const [args] = place.flawless(() => call.args.map((arg) => readValue(arg, 'none', reading)));
  if (args === undefined) return undefined;
  if (code === undefined) return place.attempt(() => toTransform([name, ...args]));
  const apply = (value: unknown): unknown => code(value, ...args);
  namedEntries.set(apply, [name, ...args]);
  return apply;
}
