import { entryIn } from '@stipule/core/internal';
import { hasOnly } from './combine.js';
import { isObject, omitKeywords } from './keywords.js';
import type { JsonSchema } from './types.js';

/** The ways to read a schema, with their suffixes. The first in use gets the bare name. */
export const FORMS = {
  output: '',
  input: 'Input',
  text: 'Text',
  coercedOutput: 'Output',
  coercedInput: 'Coerced',
  given: 'Raw',
  coercedGiven: 'CoercedRaw',
} as const;

/** One way to read a schema. */
export type Form = keyof typeof FORMS;

/** The forms of one schema, which share a name. */
interface Family {
  readonly name: string;
  /** A name that the user chose is kept; a derived one gets a number when it is taken. */
  readonly isChosen: boolean;
  readonly forms: Map<Form, Component>;
}

/** One form of a schema that others refer to. */
export interface Component {
  /** Holds the component's number, until the document is complete and the names are known. */
  readonly reference: JsonSchema;
  readonly family: Family;
  readonly form: Form;
  /** Converts on first use, so that a long chain of references needs no deep stack. */
  readonly read: () => JsonSchema;
}

/** The components of one document. */
export class Registry {
  readonly #families = new Map<unknown, Family>();
  readonly #components: Component[] = [];

  /** The family of a source schema, made on first use. */
  family(source: unknown, name: string, isChosen: boolean): Family {
    return entryIn(this.#families, source, () => ({ name, isChosen, forms: new Map() }));
  }

  /** A reference to one form of a family. */
  refer(family: Family, form: Form, convert: () => JsonSchema): JsonSchema {
    return entryIn(family.forms, form, () => {
      let schema: JsonSchema | undefined;
      const reference = { $ref: String(this.#components.length) };
      const component = { reference, family, form, read: () => (schema ??= convert()) };
      this.#components.push(component);
      return component;
    }).reference;
  }

  /** The component that a reference of this registry names. */
  get(id: string): Component {
    // Cast: every reference was handed out by `refer`.
    return this.#components[Number(id)] as Component;
  }

  /** The schema that a reference of this registry names. */
  readonly read = (id: string): JsonSchema => this.get(id).read();

  /** A schema with the keywords of what it refers to, under its own. */
  resolve(schema: JsonSchema): JsonSchema {
    const seen: string[] = [];
    let resolved = schema;
    while (resolved.$ref !== undefined && !seen.includes(resolved.$ref)) {
      seen.push(resolved.$ref);
      const target = this.read(resolved.$ref);
      const isBare = hasOnly(resolved, '$ref');
      resolved = isBare ? target : { ...target, ...omitKeywords(resolved, ['$ref']) };
    }
    return resolved;
  }

  /** A schema and the members and branches that describe the same value, with references resolved. */
  facetsOf(schema: JsonSchema): JsonSchema[] {
    const composer = schema.$ref ?? schema.allOf ?? schema.anyOf ?? schema.oneOf ?? schema.if;
    if (composer === undefined) return [schema];
    const reached = new Set([schema]);
    return Array.from(reached, (node) => {
      const facet = this.resolve(node);
      const members = [facet.allOf, facet.anyOf, facet.oneOf, facet.then, facet.else].flat();
      for (const member of members) if (isObject(member)) reached.add(member);
      return facet;
    });
  }
}
