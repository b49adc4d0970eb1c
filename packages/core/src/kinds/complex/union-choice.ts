import { type Eventually, attempt } from '../../runtime/attempts.js';
import type { Attempt, Run } from '../../runtime/run.js';
import type { Scope } from '../../runtime/scope.js';
import { type Candidate, type Trials, outlineOf } from './union-candidates.js';
import { Fit } from './union-fit.js';
import { reportFailure } from './union-issues.js';
import { type GivenTags, isRuledOut, outranks, readTags } from './union-tags.js';

/** A candidate that passed, and how much of the value it left undescribed and stripped. */
interface Pass {
  readonly candidate: Candidate;
  readonly output: unknown;
  readonly undescribed: number;
  readonly stripped: number;
}

/** Tries the candidates. Returns the output of the best fit, or reports why none passes. */
export function choose(
  trials: Trials,
  value: unknown,
  run: Run,
  scope: Scope | undefined,
): unknown {
  // Turn on the run's record of which outputs came from `unknown` and its like; `Fit` reads it.
  if (trials.hasUntyped) run.remember();
  return new Selection(trials, value, run, scope).continueAt(0);
}

class Selection {
  readonly #tags: GivenTags;
  readonly #failed = new Map<Candidate, Attempt>();
  #best: Pass | undefined;

  constructor(
    readonly trials: Trials,
    readonly value: unknown,
    readonly run: Run,
    readonly scope: Scope | undefined,
  ) {
    this.#tags = readTags(trials, value);
  }

  continueAt(start: number): Eventually<unknown> {
    const { trials, value, run, scope } = this;
    for (let index = start; index < trials.candidates.length; index++) {
      const candidate = trials.candidates[index];
      if (candidate === undefined || !this.#isWorthTrying(candidate)) continue;
      const result = attempt(candidate.callable(), value, run, scope);
      if (result instanceof Promise) {
        return result.then((settled) => {
          this.#record(candidate, settled);
          return this.continueAt(index + 1);
        });
      }
      this.#record(candidate, result);
    }
    if (this.#best) return this.#best.output;
    return reportFailure({ trials, value, tags: this.#tags, attempts: this.#failed }, run, scope);
  }

  #isWorthTrying(candidate: Candidate): boolean {
    if (isRuledOut(candidate, this.#tags)) return false;
    if (this.#best === undefined) return true;
    const { candidate: leader, undescribed, stripped } = this.#best;
    if (candidate.member === leader.member || outranks(leader, candidate)) return false;
    if (outranks(candidate, leader)) return true;
    if (undescribed === 0 && stripped === 0) return false;
    // A member that keeps every key must not replace one that strips keys, or hidden keys would
    // leak.
    return candidate.stripsKeys || (!leader.stripsKeys && !candidate.member.kind.opaque);
  }

  #record(candidate: Candidate, result: Attempt): void {
    if (result.failures !== undefined) {
      this.#failed.set(candidate, result);
      return;
    }
    const pass = this.#measure(candidate, result.value);
    if (this.#best === undefined || isBetter(pass, this.#best)) this.#best = pass;
  }

  #measure(candidate: Candidate, output: unknown): Pass {
    const { trials, value } = this;
    const fit = new Fit(this.run, trials.task === 'encode' || trials.task === 'write');
    const stripped = candidate.stripsKeys ? fit.stripped(value, output) : 0;
    const undescribed = trials.hasUntyped
      ? fit.undescribed(value, output, outlineOf(candidate.member))
      : stripped;
    return { candidate, output, undescribed, stripped };
  }
}

function isBetter(pass: Pass, best: Pass): boolean {
  if (outranks(pass.candidate, best.candidate)) return true;
  if (pass.undescribed !== best.undescribed) return pass.undescribed < best.undescribed;
  return pass.stripped < best.stripped;
}
