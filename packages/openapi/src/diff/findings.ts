// Collects the differences between two documents, and looks for the values that prove them.
import { runInNewContext } from 'node:vm';
import { isObject } from '../json-schema/keywords.js';
import type { JsonSchema } from '../json-schema/types.js';
import type { DocumentReader } from '../read-document.js';
import { ValueGenerator } from '../values/generator.js';
import { keysOf, propertyOf, schemaOf, type Shape, Shapes } from '../values/shapes.js';
import { Comparison, type Tools } from './comparison.js';
import { type Gap, isHard } from './gaps.js';
import type { Change, Verdict } from './report.js';
import { SchemaPool, type Use } from './schema-pool.js';

/** The old and the new form of something. */
export type Pair<Value> = readonly [old: Value, current: Value];

/** Where a difference is. */
export interface Place {
  readonly operation: string;
  readonly location: string;
  /** True for what the API's users send: a request, or their response to a webhook. */
  readonly isInput: boolean;
}

/** How the values of a schema travel. */
export interface Carriage {
  readonly use: Use;
  /** In a parameter, a header or a form, where `1` is a number and a string alike. */
  readonly isText?: boolean;
  /** It may be left out, so its default counts. */
  readonly isOptional?: boolean;
  /** The old schema only stood in for the new one, so nothing counts but a value that it refuses. */
  readonly isFallback?: boolean;
}

/** A gap that is breaking if a value shows it, and unknown if none does. */
interface Suspicion {
  readonly gap: Gap;
  readonly sent: JsonSchema;
  readonly received: JsonSchema;
  readonly isText: boolean | undefined;
}

interface Occurrence extends Place {
  readonly suspicion: Suspicion | undefined;
}

type Proof = readonly [Place, example: unknown];

/** One change, with every place that it reaches. */
interface Finding {
  readonly verdict: Verdict;
  readonly message: string;
  readonly occurrences: [Occurrence, ...Occurrence[]];
}

/** The bounds on the search for one example. Only a pattern that backtracks should need the clock. */
const MAX_PLACES = 3;
const MAX_SEEDS = 40;
const MAX_MILLISECONDS = 5000;

/** The words that a change has in both directions, such as "added" or "type is string". */
function topicOf({ path, message }: Gap): string {
  return `${path} ${message.split(',')[0]}`;
}

function isField({ kind }: Gap): boolean {
  return kind === 'field' || kind === 'requiredField';
}

const ANY_TEXT: JsonSchema = { type: 'string', minLength: 1 };

/** What a value may be read as, once it has been written as text. A form's fields vary one by one. */
function readingsOf(value: unknown): unknown[] {
  if (Array.isArray(value)) {
    return value.length === 1 ? readingsOf(value[0]) : [value, value.map(String)];
  }
  if (isObject(value)) {
    const varied = Object.entries(value).flatMap(([key, field]) =>
      readingsOf(field).map((one) => ({ ...value, [key]: one })),
    );
    return [value, ...varied];
  }
  const text = String(value);
  const parsed = [Number(text), true, false].filter((one) => String(one) === text);
  return [value, text, ...parsed].flatMap((one) => [one, [one]]);
}

export class Findings {
  readonly #documents: Pair<DocumentReader>;
  readonly #tools: Tools;
  readonly #comparisons: Pair<Comparison>;
  readonly #findings = new Map<string, Finding>();

  constructor(documents: Pair<DocumentReader>) {
    const pool = new SchemaPool();
    const shapes = new Shapes(pool.resolve);
    this.#documents = documents;
    this.#tools = { pool, shapes, generator: new ValueGenerator(shapes) };
    this.#comparisons = [
      new Comparison(this.#tools, documents[0], true),
      new Comparison(this.#tools, documents[1], false),
    ];
  }

  /** Records a change that a rule decides. `subject` is the object that changed, which may be shared. */
  add(verdict: Verdict, place: Place, message: string, subject: object): void {
    const name = place.location.split(' ').at(-1);
    const id = JSON.stringify([verdict, this.#tools.pool.originOf(subject), name, message]);
    this.#record(id, verdict, message, { ...place, suspicion: undefined });
  }

  /** Records how the schema of a body, an item, a parameter or a header has changed. */
  addSchemas(place: Place, written: Pair<unknown>, carriage: Carriage): void {
    const { use, isText, isOptional, isFallback } = carriage;
    const { pool } = this.#tools;
    const old = pool.read(this.#documents[0], written[0], use);
    const current = pool.read(this.#documents[1], written[1], use);
    const gapsOf = (comparison: Comparison, from: JsonSchema, to: JsonSchema): Gap[] => [
      ...comparison.compare(from, to),
      ...(isOptional ? comparison.compareDefaults([from], [to]) : []),
    ];
    const narrowed = gapsOf(this.#comparisons[0], old, current);
    const widened = gapsOf(this.#comparisons[1], current, old);
    const [risks, gains] = place.isInput ? [narrowed, widened] : [widened, narrowed];
    const [sent, received] = place.isInput ? [old, current] : [current, old];

    const topics = new Set(risks.map(topicOf));
    const changes = isFallback
      ? risks.filter(isHard)
      : [...risks, ...gains.filter((gain) => !topics.has(topicOf(gain)))];
    const isGone = (gap: Gap): boolean => isField(gap) && widened.includes(gap);
    const removed = new Set(changes.filter(isGone).map(({ path }) => path));
    for (const gap of changes) {
      // A field that is gone has no type to speak of.
      if (removed.has(gap.path) && gap.message.startsWith('type is ')) continue;
      const isRemoval = isGone(gap);
      const isHarmless = gap.kind === 'field' || (isText && this.#readsAsText(gap, sent, received));
      const isRisk = !isRemoval && !isHarmless && risks.includes(gap);
      const verdict = isRemoval ? 'breaking' : isRisk ? 'unknown' : 'safe';
      // That a new field is required matters only to those who must send it.
      const message = isField(gap) && verdict === 'safe' ? 'added' : gap.message;
      this.#record(verdict + gap.id, verdict, message, {
        ...place,
        location: `${place.location} ${gap.path}`.trim(),
        suspicion: isRisk ? { gap, sent, received, isText } : undefined,
      });
    }
  }

  /** Whether only numbers and booleans are sent, as a whole or in a field, and any text is taken. */
  #readsAsText({ kind, path }: Gap, sent: JsonSchema, received: JsonSchema): boolean {
    if (kind !== 'type') return false;
    const { shapes } = this.#tools;
    const shapesAt = (schema: JsonSchema): readonly Shape[] => {
      const whole = shapes.of([schema]) ?? [];
      if (path === '') return whole;
      const [only, ...others] = whole;
      const isNamed = only && others.length === 0 && keysOf(only).has(path.slice(1));
      return (isNamed && shapes.of(propertyOf(only, path.slice(1)))) || [];
    };
    const takesAnyText = (shape: Shape): boolean =>
      shape.type === 'string' &&
      this.#comparisons[0].compare(ANY_TEXT, schemaOf(shape)).length === 0;
    const own = shapesAt(sent);
    const isScalar =
      own.length > 0 && own.every(({ type }) => type === 'number' || type === 'boolean');
    return isScalar && shapesAt(received).some(takesAnyText);
  }

  /** Every change, once. An example is looked for where the structure leaves one open. */
  list(): Change[] {
    return [...this.#findings.values()].map(({ verdict, message, occurrences }) => {
      // The shortest way to a shared schema gives the smallest example.
      const nearest = occurrences.toSorted((one, other) => depthOf(one) - depthOf(other));
      const [place = occurrences[0], example] = this.#prove(nearest) ?? nearest.slice(0, 1);
      const { operation, location } = place;
      const operations = [...new Set([place, ...occurrences].map((one) => one.operation))];
      return {
        verdict: example === undefined ? verdict : 'breaking',
        operation,
        location,
        message,
        ...(example !== undefined && { example }),
        ...(operations.length > 1 && { operations }),
      };
    });
  }

  #record(id: string, verdict: Verdict, message: string, occurrence: Occurrence): void {
    const finding = this.#findings.get(id);
    if (finding) finding.occurrences.push(occurrence);
    else this.#findings.set(id, { verdict, message, occurrences: [occurrence] });
  }

  #prove(occurrences: readonly Occurrence[]): Proof | undefined {
    const search = (): Proof | undefined => this.#search(occurrences.slice(0, MAX_PLACES));
    if (occurrences[0]?.suspicion?.gap.hint === undefined) return undefined;
    try {
      // Only a script's timeout can interrupt a regular expression.
      return runInNewContext('search()', { search }, { timeout: MAX_MILLISECONDS }) as Proof;
    } catch (error) {
      const { code } = error as { code?: unknown };
      if (code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') this.#tools.pool.resetJudges();
      // The importer refuses a few keywords, and then nothing can confirm an example.
      else if (!String(code).startsWith('STIPULE_')) throw error;
      return undefined;
    }
  }

  /** A value that the sender's schema accepts and the receiver's refuses, when both are run. */
  #search(occurrences: readonly Occurrence[]): Proof | undefined {
    const { pool, generator } = this.#tools;
    for (const { suspicion, ...place } of occurrences) {
      const hint = suspicion?.gap.hint?.();
      if (!suspicion || !hint) continue;
      const { sent, received, isText } = suspicion;
      const isRefused = (value: unknown): boolean =>
        !(isText ? readingsOf(value) : [value]).some((one) => pool.accepts(received, one));
      for (let seed = 0, misses = 0; seed < MAX_SEEDS && misses < MAX_SEEDS / 4; seed++) {
        const value = generator.generate([hint], seed);
        if (value === undefined) misses++;
        else if (pool.accepts(sent, value) && isRefused(value)) return [place, value];
      }
    }
    return undefined;
  }
}

function depthOf({ location }: Place): number {
  return location.split('/').length;
}
