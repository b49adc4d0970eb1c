// Writes models as the runtime's shapes, which say where in a value the dates, bigints and bytes are.
import { pointerOf } from '../plain/references.js';
import {
  exact,
  isMarked,
  isNever,
  type Model,
  type Models,
  UNKNOWN,
  usablePattern,
} from './model.js';
import { type Constants, quote, table } from './source.js';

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

/** Enough of each format to tell it from a date, a bigint and base64. */
const FORMAT_PATTERNS = new Map<unknown, string>([
  ['date', '^\\d{4}-\\d\\d-\\d\\d$'],
  ['date-time', '^\\d{4}-'],
  ['time', '^\\d\\d:'],
  ['uuid', '^[\\da-fA-F]{8}-'],
  ['email', '@'],
  ['idn-email', '@'],
  ['uri', '^[A-Za-z][\\w+.-]*:'],
  ['ipv4', '^\\d+\\.'],
  ['ipv6', '^[\\da-fA-F]*:'],
]);

const NUMBER_LIMITS = {
  minimum: 'value >=',
  maximum: 'value <=',
  exclusiveMinimum: 'value >',
  exclusiveMaximum: 'value <',
};

/** For each of JSON's own kinds: its type in the runtime and in TypeScript, and its limits. */
const JSON_KINDS: Partial<
  Record<Model['kind'], readonly [string, string?, Record<string, string>?]>
> = {
  null: ['Null'],
  boolean: ['Boolean'],
  number: ['Number', 'number', NUMBER_LIMITS],
  integer: ['Number', 'number', NUMBER_LIMITS],
  string: [
    'String',
    'string',
    { minLength: '[...value].length >=', maxLength: '[...value].length <=' },
  ],
  array: ['Array', 'unknown[]', { maxItems: 'value.length <=' }],
  object: ['Object', 'ApiTable<unknown>'],
};

function patternOf({ source = {} }: Model & { kind: 'string' }): string | undefined {
  return usablePattern(source.pattern) ?? FORMAT_PATTERNS.get(source.format);
}

/** Whether the text "null" is one of the model's own values. It is valid base64. */
function readsNull(model: Model): boolean {
  return model.kind === 'string' ? !patternOf(model) && !model.content : model.kind === 'bytes';
}

/** The runtime's `fits`. Bounds count only in JSON, since a server may trim a text first. */
function testOf(model: Model, detail: Detail, pattern?: string): string | undefined {
  if (detail === 'Shape') return undefined;
  const [, type, limits = {}] = JSON_KINDS[model.kind] ?? [];
  const source = (detail === 'Pattern' && 'source' in model && model.source) || {};
  const tests = Object.entries(limits).flatMap(([keyword, test]) => {
    const limit = exact(source, keyword);
    // In 3.0, `exclusiveMinimum` is a flag on `minimum`.
    const isOpen = source[keyword.replace('m', 'exclusiveM')] === true;
    return typeof limit === 'number' ? `${isOpen ? test.replace('=', '') : test} ${limit}` : [];
  });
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
  readonly #constants: Constants;
  /** Whether `JSON.stringify` may fail on a value, or write one that is valid but another. */
  readonly needsCare: (model: Model) => boolean;
  readonly #hasMark: (model: Model) => boolean;
  readonly #hasFile: (model: Model) => boolean;
  readonly #isAmbiguous: (model: Model) => boolean;

  constructor(models: Models, constants: Constants) {
    this.#models = models;
    this.#constants = constants;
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

  #write(model: Model, detail: Detail): string | undefined {
    const isExact = detail !== 'Shape';
    if (!isExact && !this.#hasMark(model)) return undefined;
    const part = (inner: Model): string | undefined => this.#write(inner, detail);
    switch (model.kind) {
      case 'ref': {
        const words = `${pointerOf(model.ref).at(-1)} ${detail}`;
        const write = (): string => part(this.#models.define(model.ref)) ?? '{}';
        return `() => ${this.#constants.nameFor(detail + model.ref, 'ApiShape', words, write)}`;
      }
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
        ['as', restore ?? (isText && TEXT_LEAVES[typeof value as Model['kind']]?.[1])],
      ]);
    }
    const [pattern, as] = (detail === 'Text' ? TEXT_LEAVES : MARKED_LEAVES)[model.kind] ?? [];
    if (detail === 'Shape') return table([['as', as]]);
    const tested = model.kind === 'string' ? patternOf(model) : pattern;
    return table([
      ['type', quote((detail === 'Pattern' && JSON_KINDS[model.kind]?.[0]) || 'String')],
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
}
