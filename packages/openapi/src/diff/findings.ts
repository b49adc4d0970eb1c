// Collects the differences between two documents, and looks for the values that prove them.
import { runInNewContext } from 'node:vm';
import { isObject } from '../json-schema/keywords.js';
import type { JsonSchema } from '../json-schema/types.js';
import type { DocumentReader } from '../read-document.js';
import type { Shape } from '../values/shapes.js';
import { Comparison } from './comparison.js';
import { type Gap, isHard } from './gaps.js';
import { SchemaPool, type Use } from './schema-pool.js';

/** What a change means for existing clients. */
export type Verdict = 'safe' | 'unknown' | 'breaking';

/** One difference between two documents. */
export interface Change {
  readonly verdict: Verdict;
  /** Such as `POST /notes`, or `webhook POST noteCreated`. */
  readonly operation: string;
  /** Such as `body /title` or `response 200 /pinned`. Empty for the operation as a whole. */
  readonly location: string;
  readonly message: string;
  /** A whole body, item or parameter that one document allows and the other refuses. */
  readonly example?: unknown;
  /** Every operation that a change in a shared schema reaches, if there are several. */
  readonly operations?: readonly string[];
}

/** The old and the new form of something. */
export type Pair<Value> = readonly [old: Value, current: Value];

export function both<From, To>(pair: Pair<From>, read: (one: From, side: 0 | 1) => To): Pair<To> {
  return [read(pair[0], 0), read(pair[1], 1)];
}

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

interface Occurrence extends Place {
  /** Looks for a value that shows the change, which is then breaking. */
  readonly search?: (() => unknown) | undefined;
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
  readonly #pool = new SchemaPool();
  readonly #comparisons: Pair<Comparison>;
  readonly #findings = new Map<string, Finding>();

  constructor(documents: Pair<DocumentReader>) {
    this.#documents = documents;
    this.#comparisons = both(documents, (sender) => new Comparison(this.#pool, sender));
  }

  /** Records a change that a rule decides. `subject` is the object that changed, which may be shared. */
  add(verdict: Verdict, place: Place, message: string, subject: object): void {
    const name = place.location.split(' ').at(-1);
    const id = JSON.stringify([verdict, this.#pool.originOf(subject), name, message]);
    this.#record(id, verdict, message, place);
  }

  /** Records how the schema of a body, an item, a parameter or a header has changed. */
  addSchemas(place: Place, written: Pair<unknown>, carriage: Carriage): void {
    const { use, isText, isOptional, isFallback } = carriage;
    const [old, current] = both(written, (one, side) =>
      this.#pool.read(this.#documents[side], one, use),
    );
    const [narrowed, widened] = both(this.#comparisons, (comparison, side) => {
      const [from, to] = side === 0 ? [old, current] : [current, old];
      const defaults = isOptional ? comparison.compareDefaults([from], [to]) : [];
      return new Set([...comparison.compare(from, to), ...defaults]);
    });
    const [risks, gains] = place.isInput ? [narrowed, widened] : [widened, narrowed];
    const [sent, received] = place.isInput ? [old, current] : [current, old];
    const messageOf = (gap: Gap): string => gap.words[narrowed.has(gap) ? 0 : 1];
    // The words that a change has in both directions, such as "added" or "type is string".
    const topicOf = (gap: Gap): string => `${gap.path} ${messageOf(gap).split(',')[0]}`;

    const topics = new Set([...risks].map(topicOf));
    const changes = isFallback
      ? [...risks].filter(isHard)
      : [...risks, ...[...gains].filter((gain) => !topics.has(topicOf(gain)))];
    const isGone = (gap: Gap): boolean => isField(gap) && widened.has(gap);
    const removed = new Set(changes.filter(isGone).map(({ path }) => path));
    for (const gap of changes) {
      const { origin, kind, path, hint } = gap;
      // A field that is gone has no type to speak of.
      if (removed.has(path) && messageOf(gap).startsWith('type is ')) continue;
      const isHarmless = kind === 'field' || (isText && this.#readsAsText(gap, sent, received));
      const isRisk = !isGone(gap) && !isHarmless && risks.has(gap);
      const verdict = isGone(gap) ? 'breaking' : isRisk ? 'unknown' : 'safe';
      // That a new field is required matters only to those who must send it.
      const message = isField(gap) && verdict === 'safe' ? 'added' : messageOf(gap);
      this.#record(verdict + origin + messageOf(gap), verdict, message, {
        ...place,
        location: `${place.location} ${path}`.trim(),
        search: isRisk && hint ? () => this.#search(hint(), sent, received, isText) : undefined,
      });
    }
  }

  /** Whether only numbers and booleans are sent, as a whole or in a field, and any text is taken. */
  #readsAsText({ kind, path }: Gap, sent: JsonSchema, received: JsonSchema): boolean {
    if (kind !== 'type') return false;
    const { shapes } = this.#pool;
    const shapesAt = (schema: JsonSchema): readonly Shape[] => {
      const whole = shapes.of([schema]) ?? [];
      if (path === '') return whole;
      const [only, ...others] = whole;
      const isNamed = only && others.length === 0 && only.keys.has(path.slice(1));
      return (isNamed && shapes.of(only.property(path.slice(1)))) || [];
    };
    const takesAnyText = (shape: Shape): boolean =>
      shape.type === 'string' && this.#comparisons[0].compare(ANY_TEXT, shape.schema).length === 0;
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
    if (!occurrences[0]?.search) return undefined;
    const prove = (): Proof | undefined => {
      for (const occurrence of occurrences.slice(0, MAX_PLACES)) {
        const example = occurrence.search?.();
        if (example !== undefined) return [occurrence, example];
      }
      return undefined;
    };
    try {
      // Only a script's timeout can interrupt a regular expression.
      return runInNewContext('prove()', { prove }, { timeout: MAX_MILLISECONDS }) as Proof;
    } catch (error) {
      const { code } = error as { code?: unknown };
      if (code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') this.#pool.resetJudges();
      // The importer refuses a few keywords, and then nothing can confirm an example.
      else if (!String(code).startsWith('STIPULE_')) throw error;
      return undefined;
    }
  }

  /** A value that the sender's schema accepts and the receiver's refuses, when both are run. */
  #search(hint: JsonSchema, sent: JsonSchema, received: JsonSchema, isText = false): unknown {
    const pool = this.#pool;
    const isRefused = (value: unknown): boolean =>
      !(isText ? readingsOf(value) : [value]).some((one) => pool.accepts(received, one));
    for (let seed = 0, misses = 0; seed < MAX_SEEDS && misses < MAX_SEEDS / 4; seed++) {
      const value = pool.generator.generate([hint], seed);
      if (value === undefined) misses++;
      else if (pool.accepts(sent, value) && isRefused(value)) return value;
    }
    return undefined;
  }
}

function depthOf({ location }: Place): number {
  return location.split('/').length;
}
