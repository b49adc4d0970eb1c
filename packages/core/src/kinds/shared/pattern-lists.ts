// `allow` and `deny` for kinds whose entries stand for many values: globs and address ranges.

import { type Code, RUN, js } from '../../compiler/code.js';
import type { Step } from '../../compiler/step.js';
import { entriesOf } from '../../runtime/listed.js';
import type { IssueTemplate, Run } from '../../runtime/run.js';
import { type OptionSpec, invalidOption, orRef } from '../../schema/option-specs.js';
import { isReference } from '../../schema/ref.js';
import { refuseInCode } from '../../schema/stored.js';
import { show } from '../../schema/wording.js';
import { frozenCopy } from '../../values/copy.js';
import { isArray } from '../../values/objects.js';
import type { Mixin } from './mixins.js';
import loadPicomatch from './load-picomatch.cjs';

/** One of the two lists. */
export type ListName = 'allow' | 'deny';

/** Both lists with their entries compiled. */
export interface Lists<Entry> {
  readonly allow: readonly Entry[] | undefined;
  readonly deny: readonly Entry[];
}

/** How a kind reads the entries of its lists. */
export interface ListGrammar<Entry> {
  readonly kind: string;
  /** An entry in words: "a glob". */
  readonly expected: string;
  /** Compiles an entry, or returns undefined for a wrong one. */
  read(entry: unknown, list: ListName): Entry | undefined;
  /** For an entry that can be read but would never match as it was meant to: what to write. */
  advise?(entry: string, list: ListName): string | undefined;
}

/** The list options, which refuse a wrong entry when the schema is built. */
export function listOptions(grammar: ListGrammar<unknown>): Mixin['options'] {
  const spec = (option: string, list: ListName): OptionSpec => ({
    expected: 'an array',
    accepts: isArray,
    normalize(setting): unknown {
      for (const entry of entriesOf(setting)) {
        const holding = (reason: string): Error =>
          invalidOption(grammar.kind, option, `holds ${show(entry)}${reason}`);
        if (!grammar.read(entry, list)) throw holding(`, which is not ${grammar.expected}`);
        const advice = grammar.advise?.(String(entry), list);
        if (advice) refuseInCode(holding(`. ${advice}`));
      }
      return frozenCopy(setting);
    },
  });
  return {
    allow: orRef(spec('allow', 'allow')),
    deny: orRef(spec('deny', 'deny')),
    valid: spec('valid', 'allow'),
    invalid: spec('invalid', 'deny'),
  };
}

/**
 * Code for what `prepare` makes of the node's lists. Fixed lists are prepared once, and lists
 * behind a ref once in a call, as long as the refs lead to the same ones.
 */
export function preparedLists<Entry>(
  step: Step,
  grammar: ListGrammar<Entry>,
  prepare: (lists: Lists<Entry>) => unknown,
): Code {
  const { allow, deny } = step.options;
  const read = (setting: unknown, list: ListName): Entry[] | undefined => {
    const entries = entriesOf(setting ?? []).map((entry) => grammar.read(entry, list));
    return entries.every((entry) => entry !== undefined) ? entries : undefined;
  };
  const build = (allowed: unknown, denied: unknown): unknown => {
    const [allowEntries, denyEntries] = [read(allowed, 'allow'), read(denied, 'deny')];
    // A ref can lead to a wrong entry. Skipping it might let in what it was meant to keep out.
    if (!allowEntries || !denyEntries) return prepare({ allow: [], deny: [] });
    return prepare({ allow: allow && allowEntries, deny: denyEntries });
  };
  if (!isReference(allow) && !isReference(deny)) return js`${build(allow, deny)}`;
  const latest = new WeakMap<Run, { allowed: unknown; denied: unknown; lists: unknown }>();
  const find = (run: Run, allowed: unknown, denied: unknown): unknown => {
    const known = latest.get(run);
    if (known && known.allowed === allowed && known.denied === denied) return known.lists;
    const lists = build(allowed, denied);
    latest.set(run, { allowed, denied, lists });
    return lists;
  };
  return step.variable(js`${find}(${RUN}, ${step.setting(allow)}, ${step.setting(deny)})`);
}

/** Emits the report of the issue whose name `refusal` evaluates to, unless that is undefined. */
export function reportRefusal(
  step: Step,
  refusal: Code,
  issues: Record<string, IssueTemplate>,
): void {
  for (const { params } of Object.values(issues)) Object.freeze(params);
  step.reportIf(js`${refusal} !== undefined`, js`${issues}[${refusal}]`);
}

/** For a value that cannot be matched at all: the list that refuses it, if there is any list. */
export function refusingUnmatchable({ allow, deny }: Lists<unknown>): ListName | undefined {
  if (allow !== undefined) return 'allow';
  return deny.length > 0 ? 'deny' : undefined;
}

/** In a list, where any entry may match, "!a" would quietly match nearly everything. */
const NEGATED = /^!(?!\()/;
/** A glob from a ref may be anyone's text, and no path or host is longer than this. */
const MAX_GLOB_LENGTH = 4096;

/** What `isGlob` takes, in words. */
export const GLOB = 'a glob (one that does not start with "!": use the other list for that)';

/** Whether this is a glob that a list can hold. */
export function isGlob(entry: unknown): entry is string {
  if (typeof entry !== 'string') return false;
  return entry !== '' && entry.length <= MAX_GLOB_LENGTH && !NEGATED.test(entry);
}

/** Compiles a glob whose wildcards match dots too, and in which "/" is the only separator. */
export function compileGlob(glob: string, ignoreCase: boolean): (text: string) => boolean {
  // Without the "s" flag, a line break in a name would slip past "**".
  const flags = ignoreCase ? 'si' : 's';
  const matcher = loadPicomatch()(glob, { dot: true, windows: false, flags });
  // The matcher reads a second argument, such as the index that `some` passes, as an option.
  return (text: string): boolean => matcher(text);
}
