// Writes models as TypeScript types, with a declaration for each component.
import type { NamePool } from '../json-schema/names.js';
import { pointerOf } from '../plain/references.js';
import type { DocumentReader } from '../read-document.js';
import { isMarked, isNever, type Model, type Models, type ObjectModel, UNKNOWN } from './model.js';
import { assignNames, braces, comment, isIdentifier, key, pascalCase, quote } from './source.js';

/** Where a value travels. Only a multipart form can hold a file. */
export type Use = 'response' | 'request' | 'multipart';

const SIMPLE_TYPES: Partial<Record<Model['kind'], string>> = {
  integer: 'number',
  date: 'Date',
  bytes: 'Uint8Array',
};

/** A component has a second type if a field travels one way, and a third if it holds a file. */
const SUFFIXES: Readonly<Record<Use, string>> = {
  response: '',
  request: 'Input',
  multipart: 'Form',
};

/** The union of some types, each named once. */
export function unionType(types: readonly string[]): string {
  return types.includes('unknown') ? 'unknown' : [...new Set(types)].join(' | ') || 'never';
}

export class TypeWriter {
  readonly #reader: DocumentReader;
  readonly #models: Models;
  readonly #pool: NamePool;
  /** The name that the first type of each component gets, under the component's schema. */
  readonly #components: Map<unknown, string>;
  readonly #names = new Map<unknown, Map<string, string>>();
  readonly #waiting: [name: string, ref: string, use: Use][] = [];
  readonly #declarations = new Map<string, string>();
  readonly #has: Record<'readOnly' | 'writeOnly' | 'file', (model: Model) => boolean>;

  constructor(
    reader: DocumentReader,
    models: Models,
    pool: NamePool,
    isReserved: (name: string) => boolean,
  ) {
    this.#reader = reader;
    this.#models = models;
    this.#pool = pool;
    const entries = this.#componentRefs().map((ref) => {
      const given = pointerOf(ref).at(-1)!;
      const name = isIdentifier(given) && /^\p{Lu}/u.test(given) ? given : pascalCase(given);
      return { key: this.#identify(ref), given, wanted: isReserved(name) ? `${name}Schema` : name };
    });
    this.#components = assignNames(pool, entries);
    const hasField = (only: string): ((model: Model) => boolean) =>
      models.search(
        (model) => model.kind === 'object' && model.fields.some((field) => field.only === only),
      );
    const file = models.search(({ kind }) => kind === 'binary');
    this.#has = { readOnly: hasField('readOnly'), writeOnly: hasField('writeOnly'), file };
  }

  /** The type of a model. Write all responses first, so that they get the components' own names. */
  write(model: Model, use: Use): string {
    const type = this.#type(model, use);
    for (let next = this.#waiting.pop(); next; next = this.#waiting.pop()) this.#declare(...next);
    return type;
  }

  /** The declarations of all components, used or not, by name. */
  finish(): string[] {
    for (const ref of this.#componentRefs()) {
      if (!this.#names.has(this.#identify(ref))) this.write({ kind: 'ref', ref }, 'response');
    }
    return [...this.#declarations.keys()].sort().map((name) => this.#declarations.get(name)!);
  }

  #componentRefs(): string[] {
    const schemas = this.#reader.object(this.#reader.root.components, 'schemas');
    const escape = (name: string): string =>
      name.replaceAll('~', '~0').replaceAll('/', '~1').replaceAll('%', '%25');
    return Object.keys(schemas).map((name) => `#/components/schemas/${escape(name)}`);
  }

  /** One key for all spellings of a reference. */
  #identify(ref: string): string {
    return JSON.stringify(pointerOf(ref));
  }

  #nameOf(model: Model & { kind: 'ref' }, use: Use): string {
    const { ref } = model;
    const hidden = use === 'response' ? 'writeOnly' : 'readOnly';
    const form = [
      this.#has[hidden](model) && hidden,
      use === 'multipart' && this.#has.file(model),
    ].join();
    const id = this.#identify(ref);
    const forms = this.#names.get(id) ?? new Map<string, string>();
    let name = forms.get(form);
    if (name === undefined) {
      const [first] = forms.values();
      if (first === undefined) {
        name =
          this.#components.get(id) ??
          this.#pool.derive(pascalCase(pointerOf(ref).slice(-2).join(' ')));
      } else name = this.#pool.derive(first + SUFFIXES[use]);
      this.#names.set(id, forms.set(form, name));
      this.#waiting.push([name, ref, use]);
    }
    return name;
  }

  #declare(name: string, ref: string, use: Use): void {
    const { title, description, deprecated } = this.#reader.object(this.#reader.target(ref));
    const type = this.#type(this.#models.define(ref), use);
    const note = comment([description ?? title], deprecated === true);
    this.#declarations.set(name, `${note}export type ${name} = ${type};`);
  }

  #type(model: Model, use: Use, hidden?: ReadonlySet<string>): string {
    switch (model.kind) {
      case 'ref':
        return this.#nameOf(model, use);
      case 'binary':
        return use === 'multipart' ? 'Blob' : 'string';
      case 'literal':
        if (typeof model.value === 'string') return quote(model.value);
        return `${model.value}${typeof model.value === 'bigint' ? 'n' : ''}`;
      case 'union':
        return unionType(model.members.map((member) => this.#type(member, use, hidden)));
      case 'all':
        return this.#intersection(model, use);
      case 'array':
        return this.#array(model, use);
      case 'object':
        return this.#object(model, use, hidden);
      default:
        return SIMPLE_TYPES[model.kind] ?? model.kind;
    }
  }

  #operand(model: Model, use: Use, hidden?: ReadonlySet<string>): string {
    const type = this.#type(model, use, hidden);
    return 'members' in model && /[|&]/.test(type) ? `(${type})` : type;
  }

  #intersection(model: Model & { kind: 'all' }, use: Use): string {
    const variants = this.#models.variants(model);
    // One member may require a field that another keeps out of this direction.
    const fields = variants.flatMap((each) => (each.kind === 'object' ? each.fields : []));
    const hidden = new Set(
      fields.filter(({ only }) => isHidden(only, use)).map(({ name }) => name),
    );
    // One member may describe the text of a date that another marks.
    const isText = (member: Model): boolean => member.kind === 'string' && variants.some(isMarked);
    const members = model.members.filter((member) => !isText(member));
    return [...new Set(members.map((member) => this.#operand(member, use, hidden)))].join(' & ');
  }

  #array({ prefix, min, rest }: Model & { kind: 'array' }, use: Use): string {
    const list = `${this.#operand(rest, use)}[]`;
    if (prefix.length === 0) return list;
    const items = prefix.map((item, index) =>
      index < min ? this.#type(item, use) : `${this.#operand(item, use)}?`,
    );
    return `[${[...items, ...(isNever(rest) ? [] : [`...${list}`])].join(', ')}]`;
  }

  #object({ fields, patterns, rest }: ObjectModel, use: Use, hidden?: ReadonlySet<string>): string {
    const shown = fields.filter(({ name, only }) => !isHidden(only, use) && !hidden?.has(name));
    const types = shown.map((field) => this.#type(field.model, use));
    const members = shown.map(({ name, isRequired, source }, index) => {
      const note = comment([source.description], source.deprecated === true);
      return `${note}${key(name)}${isRequired ? '' : '?'}: ${types[index]}`;
    });
    const others = [
      ...patterns.map(([, model]) => model),
      ...(rest && !isNever(rest) ? [rest] : []),
    ];
    if (others.length > 0) {
      // An index signature has to cover the named keys too. A long type is not written twice.
      const named = types.map((type) => (type.includes('\n') ? 'unknown' : type));
      if (shown.some(({ isRequired }) => !isRequired)) named.push('undefined');
      members.push(
        `[key: string]: ${unionType([...others.map((each) => this.#type(each, use)), ...named])}`,
      );
    } else if (members.length === 0) {
      // Beside other members, `never` would forbid their keys.
      members.push(`[key: string]: ${this.#type(rest && !hidden ? rest : UNKNOWN, use)}`);
    }
    return braces(members, ';');
  }
}

function isHidden(only: string | undefined, use: Use): boolean {
  return only === (use === 'response' ? 'writeOnly' : 'readOnly');
}
