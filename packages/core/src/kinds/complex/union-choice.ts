import { type Callable, type Eventually, attempt } from '../../runtime/attempts.js';
import { locateFailures } from '../../runtime/issues.js';
import type { Attempt, IssueTemplate, Run, Site } from '../../runtime/run.js';
import type { Scope } from '../../runtime/scope.js';
import { Encoded } from '../../values/encoded.js';
import {
  type Dictionary,
  hasJsonForm,
  isArray,
  isObject,
  isPlainObject,
  prototypeOf,
  readProperty,
} from '../../values/objects.js';

/** A member of a union that has to be tried. */
interface Candidate extends Callable {
  /** Whether it can strip keys, so that a later member may be the better one. */
  readonly competes: boolean;
}

/** The members that can take values of one type. */
export interface Choice {
  readonly candidates: readonly Candidate[];
  readonly site: Site;
  readonly isWriting: boolean;
  /** For a value that is not even of any member's type. */
  readonly mismatch: IssueTemplate;
}

/** The codes with which a member says that the value is not of its kind at all. */
const MISMATCH_CODES = new Set(['type', 'literal', 'oneOf', 'union', 'nullable', 'required']);
const FAILURES_WEIGHED = 20;

/** Tries the candidates in order. Gives the winner's output, or reports the best fit's issues. */
export function choose(
  choice: Choice,
  value: unknown,
  run: Run,
  scope: Scope | undefined,
): unknown {
  const failed: Attempt[] = [];
  let winner: Attempt | undefined;
  let fewestStripped = Infinity;

  const record = (result: Attempt, { competes }: Candidate): void => {
    if (result.failures !== undefined) {
      failed.push(result);
      return;
    }
    const stripped = competes ? countStripped(value, result.value, choice, run) : 0;
    if (stripped >= fewestStripped) return;
    winner = result;
    fewestStripped = stripped;
  };
  const from = (start: number): Eventually<unknown> => {
    for (let index = start; fewestStripped > 0; index++) {
      const candidate = choice.candidates[index];
      if (candidate === undefined) break;
      // A member that takes anything must not win over one that filters.
      if (winner !== undefined && !candidate.competes) continue;
      const result = attempt(candidate, value, run, scope);
      if (result instanceof Promise) {
        return result.then((kept) => {
          record(kept, candidate);
          return from(index + 1);
        });
      }
      record(result, candidate);
    }
    return winner ? winner.value : reportBestFit(choice, failed, value, run);
  };
  return from(0);
}

function reportBestFit(choice: Choice, failed: Attempt[], value: unknown, run: Run): unknown {
  let best: Attempt | undefined;
  let leastMisfit = Infinity;
  for (const result of failed) {
    const misfit = misfitOf(result, value);
    if (misfit < leastMisfit) {
      best = result;
      leastMisfit = misfit;
    }
  }
  if (best) return run.adopt(choice.site, [], best);
  run.fail(choice.site, [], value, choice.mismatch);
  return undefined;
}

/**
 * A member fits worse for a wrong tag, then for keys that it does not know, then for its issues.
 */
function misfitOf({ failures, count, value: output }: Attempt, input: unknown): number {
  let misfit = count;
  const faulted = new Set<unknown>();
  for (const { failure, path } of locateFailures(failures, FAILURES_WEIGHED)) {
    const { code } = failure.problem;
    if (path.length === 0 && MISMATCH_CODES.has(code)) return Infinity;
    if (path.length === 1 && code === 'literal') misfit += 1e9;
    if (code !== 'unknownKeys') faulted.add(path[0]);
  }
  if (!isPlainObject(input) || !isPlainObject(output)) return misfit;
  const isKnown = (key: string): boolean => Object.hasOwn(output, key) || faulted.has(key);
  return misfit + Object.keys(input).filter((key) => !isKnown(key)).length * 1e3;
}

/** Counts the keys that an output lacks, at any depth. One key on top outweighs all below it. */
function countStripped(given: unknown, output: unknown, choice: Choice, run: Run): number {
  if (!isObject(given) || given === output || output instanceof Encoded) return 0;
  if (!isArray(output) && !isPlainObject(output)) return 0;
  const { strippedKeys } = run.remember();
  const known = strippedKeys.get(output);
  if (known !== undefined) return known;

  const form = choice.isWriting && hasJsonForm(given) ? given.toJSON() : given;
  const input = isObject(form) ? form : {};
  let here = 0;
  let below = 0;
  for (const key of visibleKeys(input)) {
    const kept = readProperty(output, key);
    if (kept !== undefined) {
      below += countStripped(readProperty(input, key), kept, choice, run);
    } else if (!isUnset(input, key)) {
      here++;
    }
  }
  const count = here + below / (below + 1);
  strippedKeys.set(output, count);
  return count;
}

/** A getter that no member declares is not run. */
function isUnset(object: Dictionary, key: string): boolean {
  const descriptor = Object.getOwnPropertyDescriptor(object, key);
  return descriptor !== undefined && 'value' in descriptor && descriptor.value === undefined;
}

/** An object's own keys, and the getters of its class. */
function visibleKeys(object: Dictionary): string[] {
  const keys = Object.keys(object);
  if (isArray(object) || isPlainObject(object)) return keys;
  let prototype = prototypeOf(object);
  while (prototype !== null && prototype !== Object.prototype) {
    for (const [key, descriptor] of Object.entries(Object.getOwnPropertyDescriptors(prototype))) {
      if ('get' in descriptor) keys.push(key);
    }
    prototype = prototypeOf(prototype);
  }
  return keys;
}
