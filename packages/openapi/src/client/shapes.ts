// Writes models as the runtime's shapes, which say where in a value the dates, bigints and bytes are.
import type { NamePool } from '../json-schema/names.js';
import { pointerOf } from '../plain/references.js';
import { isMarked, isNever, type Model, type Models, UNKNOWN } from './model.js';
import { camelCase, quote, table } from './source.js';

/**
 * `Shape` has only the paths to values that need restoring. `Pattern` also describes the rest, which
 * tells the members of a union apart. `Text` is the same for a value whose leaves are all text.
 */
type Detail = 'Shape' | 'Pattern' | 'Text';

type Leaf = readonly [pattern: string, restore: string];

const MARKED_LEAVES: Partial<Record<Model['kind'], Leaf>> = {
  date: ['^[+-]?\\d+-\\d\\d-\\d\\dT\\d\\d:\\d\\d:\\d\\d\\.\\d{3}Z$', 'toDate'],
  bigint: ['^(0|-?[1-9]\\d*)$', 'BigInt'],
  bytes: ['^(?:[A-Za-z\\d+/]{4})*(?:[A-Za-z\\d+/]{2}[A-Za-z\\d+/=]=)?$', 'toBytes'],
};

/** The texts that a Stipule server reads as each kind, and a function that returns such a value. */
const TEXT_LEAVES: Partial<Record<Model['kind'], Leaf>> = {
  ...MARKED_LEAVES,
  date: ['^[+-]?\\d{4,}-\\d\\d-\\d\\d([Tt]\\d\\d:|$)', 'toDate'],
  bigint: ['^-?\\d+$', 'BigInt'],
  number: ['^\\s*[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?\\s*$', 'Number'],
  integer: ['^\\s*[+-]?\\d+(\\.0*)?([eE]\\+?\\d+)?\\s*$', 'Number'],
  boolean: [
    `^(${'true|false|1|0|on|off|yes|no'.replace(/[a-z]/g, (each) => `[${each}${each.toUpperCase()}]`)})$`,
    'Boolean',
  ],
  null: ['^(null)?$', '() => null'],
};

const JSON_TYPES: Partial<Record<Model['kind'], string>> = {
  null: 'Null',
  boolean: 'Boolean',
  number: 'Number',
  integer: 'Number',
};

/** The type of a value that has bounds, and what they limit. */
const MEASURES: Partial<Record<Model['kind'], readonly [type: string, measure?: string]>> = {
  number: ['number', 'value'],
  integer: ['number', 'value'],
  string: ['string', '[...value].length'],
  array: ['unknown[]', 'value.length'],
  object: ['ApiTable<unknown>'],
};

const RESTORERS: Readonly<Record<string, string>> = {
  bigint: 'BigInt',
  number: 'Number',
  boolean: 'Boolean',
};

/** Whether the text "null" is one of the model's own values. It is valid base64. */
function readsNull(model: Model): boolean {
  return model.kind === 'string' ? !model.pattern && !model.content : model.kind === 'bytes';
}

/** The runtime's `fits`. Bounds count only in JSON, since a server may trim a text first. */
function testOf(model: Model, detail: Detail, pattern?: string): string | undefined {
  if (detail === 'Shape') return undefined;
  const [type, measure] = MEASURES[model.kind] ?? [];
  const bounds = (detail === 'Pattern' && 'bounds' in model && model.bounds) || [];
  const tests = bounds.map(([operator, limit]) => `${measure} ${operator} ${limit}`);
  if (model.kind === 'integer' && detail === 'Pattern') tests.push('value % 1 === 0');
  if (model.kind === 'array' && model.min > 0) tests.push(`value.length >= ${model.min}`);
  if (pattern) tests.push(`matches(${quote(pattern)}, value)`);
  const fields = model.kind === 'object' ? model.fields : [];
  const required = fields.filter(({ isRequired, only }) => isRequired && !only);
  if (required.length > 0) {
    const names = required.map(({ name }) => quote(name)).join(', ');
    tests.push(`[${names}].every((key) => own(value, key) !== undefined)`);
  }
  if (tests.length === 0) return undefined;
  return `(value: ${pattern ? 'string' : type}) => ${tests.join(' && ')}`;
}

export class ShapeWriter {
  readonly #models: Models;
  readonly #pool: NamePool;
  readonly #names = new Map<string, string>();
  readonly #waiting: [name: string, ref: string, detail: Detail][] = [];
  /** Whether `JSON.stringify` may fail on a value, or write one that is valid but another. */
  readonly needsCare: (model: Model) => boolean;
  readonly #hasMark: (model: Model) => boolean;
  readonly #hasFile: (model: Model) => boolean;
  readonly #isAmbiguous: (model: Model) => boolean;

  constructor(models: Models, pool: NamePool) {
    this.#models = models;
    this.#pool = pool;
    this.needsCare = models.search((model) => {
      if (model.kind === 'object') return model.fields.length === 0 && model.rest === undefined;
      // NaN and an invalid date become null.
      if (model.kind === 'union') {
        return models.mayBe(model, 'null') && models.mayBe(model, 'number', 'integer', 'date');
      }
      return model === UNKNOWN || (isMarked(model) && model.kind !== 'date');
    });
    this.#hasMark = models.search(isMarked);
    this.#hasFile = models.search(({ kind }) => kind === 'binary');
    this.#isAmbiguous = models.search((model) => {
      if (model.kind !== 'union') return false;
      const variants = models.variants(model);
      const kinds = new Set(
        variants.map((each) => (each.kind === 'literal' ? typeof each.value : each.kind)),
      );
      return kinds.delete('null') && variants.some(readsNull)
        ? true
        : model.isOrdered && kinds.size > 1;
    });
  }

  /** The shape that restores a value. It is empty if JSON has the value as it is. */
  restorer(model: Model): string {
    return this.#write(model, 'Shape') ?? '';
  }

  /** The shape that also tests a value. */
  pattern(model: Model): string {
    return this.#write(model, 'Pattern') ?? '{}';
  }

  /** The test for a parameter that would be read as another type, if its model allows any. */
  misreading(model: Model): string | undefined {
    if (!this.#isAmbiguous(model) || this.#hasFile(model)) return undefined;
    return `misreadBy(${this.#write(model, 'Text')})`;
  }

  /** The constants that the shapes refer to. */
  finish(): string[] {
    const declarations: string[] = [];
    // Writing one may add others to the list.
    for (const [name, ref, detail] of this.#waiting) {
      declarations.push(
        `const ${name}: ApiShape = ${this.#write(this.#models.define(ref), detail) ?? '{}'};`,
      );
    }
    return declarations;
  }

  #write(model: Model, detail: Detail): string | undefined {
    const isExact = detail !== 'Shape';
    if (!isExact && !this.#hasMark(model)) return undefined;
    const part = (inner: Model): string | undefined => this.#write(inner, detail);
    switch (model.kind) {
      case 'ref':
        return `() => ${this.#nameOf(model.ref, detail)}`;
      case 'union':
        return this.#union(model.members, detail);
      case 'all': {
        // A union chooses its member by the value as it came, so it goes first.
        const isPlain = (member: Model): number =>
          Number(this.#models.variants(member).length === 1);
        const members = model.members.toSorted((first, second) => isPlain(first) - isPlain(second));
        return `{ all: [${members.flatMap((member) => part(member) ?? []).join(', ')}] }`;
      }
      case 'array':
        return table([
          ['type', isExact && "'Array'"],
          ['fits', testOf(model, detail)],
          [
            'keys',
            model.prefix.length > 0 &&
              table(model.prefix.map((item, at) => [String(at), part(item) ?? '{}'])),
          ],
          ['rest', part(model.rest)],
        ]);
      case 'object': {
        const patterns = model.patterns.map(
          ([pattern, inner]) => `[${quote(pattern)}, ${part(inner) ?? '{}'}]`,
        );
        const rest = model.rest === UNKNOWN ? undefined : model.rest && part(model.rest);
        // Where other keys have a shape, a named key must not get it.
        const plain = (rest !== undefined || patterns.length > 0) && '{}';
        const keys = table(model.fields.map((field) => [field.name, part(field.model) ?? plain]));
        return table([
          ['type', isExact && "'Object'"],
          ['fits', testOf(model, detail)],
          ['keys', keys !== '{}' && keys],
          ['patterns', patterns.length > 0 && `[${patterns.join(', ')}]`],
          // Inside an intersection, an object that allows no other keys has the other members' too.
          ['rest', model.rest && !isNever(model.rest) && rest],
        ]);
      }
      default:
        return this.#leaf(model, detail);
    }
  }

  #leaf(model: Model, detail: Detail, restore?: string): string {
    if (model.kind === 'unknown') return '{}';
    if (model.kind === 'literal') {
      const { value } = model;
      const isText = typeof value === 'string' || typeof value === 'bigint' || detail === 'Text';
      const written = isText ? quote(String(value)) : String(value);
      return table([
        ['fits', `(value: unknown) => value === ${written}`],
        ['as', restore ?? (isText && RESTORERS[typeof value])],
      ]);
    }
    const [pattern, as] = (detail === 'Text' ? TEXT_LEAVES : MARKED_LEAVES)[model.kind] ?? [];
    if (detail === 'Shape') return table([['as', as]]);
    const tested = model.kind === 'string' ? model.pattern : pattern;
    return table([
      ['type', quote((detail === 'Pattern' && JSON_TYPES[model.kind]) || 'String')],
      ['fits', testOf(model, detail, tested)],
      ['as', restore ?? as],
    ]);
  }

  #union(members: readonly Model[], detail: Detail): string | undefined {
    const present = members.filter(({ kind }) => kind !== 'null');
    if (detail === 'Shape' && present.length === 1) return this.#write(present[0]!, detail);
    if (detail !== 'Text') {
      return `union(${members.map((member) => this.pattern(member)).join(', ')})`;
    }

    // Free text takes "null" for itself, and a list takes one text for its only item.
    const nulls = members.filter(({ kind }) => kind === 'null');
    const takesFreeText = present.some((member) => this.#models.variants(member).some(readsNull));
    const shapes = (takesFreeText ? present : [...nulls, ...present]).flatMap((member) => {
      const lists = present.length > 1 ? this.#models.variants(member) : [];
      const items = lists.flatMap((each) =>
        each.kind === 'array' ? this.#models.variants(each.rest) : [],
      );
      const lone = items.filter(({ kind }) => kind !== 'array' && kind !== 'object');
      return [
        this.#write(member, detail),
        ...lone.map((item) => this.#leaf(item, detail, 'Array.of')),
      ];
    });
    return `union(${shapes.join(', ')})`;
  }

  #nameOf(ref: string, detail: Detail): string {
    let name = this.#names.get(detail + ref);
    if (name === undefined) {
      name = this.#pool.derive(camelCase(`${pointerOf(ref).at(-1)} ${detail}`));
      this.#names.set(detail + ref, name);
      this.#waiting.push([name, ref, detail]);
    }
    return name;
  }
}
