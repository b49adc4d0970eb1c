import { StipuleError } from '@stipule/core';
import { classify, groupBy } from './equivalence.js';
import { type Component, FORMS, type Form, type Registry } from './registry.js';

/** The error for two different schemas under one name. */
export function duplicateName(name: string, uses = ''): StipuleError {
  return new StipuleError(
    'STIPULE_OPENAPI_DUPLICATE_NAME',
    `Two different schemas are named "${name}"${uses}. ` +
      'Rename one, or use one schema in both places.',
  );
}

/** Hands out names that differ from each other. */
export class NamePool {
  readonly #lastNumbers = new Map<string, number>();

  /** Takes a name as it is; false if it was taken. */
  claim(name: string): boolean {
    if (this.#lastNumbers.has(name)) return false;
    this.#lastNumbers.set(name, 1);
    return true;
  }

  /** Takes the name, or else the name with the first free number. */
  derive(name: string): string {
    if (this.claim(name)) return name;
    let number = this.#lastNumbers.get(name) ?? 1;
    do number += 1;
    while (!this.claim(`${name}${number}`));
    this.#lastNumbers.set(name, number);
    return `${name}${number}`;
  }
}

// Cast: `Object.keys` forgets which keys an object has.
const FORM_ORDER = Object.keys(FORMS) as Form[];

/** Chosen names first, so that no derived name takes one; then output before input. */
function byPrecedence(first: Component, second: Component): number {
  return (
    Number(second.family.isChosen) - Number(first.family.isChosen) ||
    FORM_ORDER.indexOf(first.form) - FORM_ORDER.indexOf(second.form)
  );
}

/** Names the components in use. Those that want one name and are equivalent share it. */
export function nameComponents(
  used: Iterable<Component>,
  registry: Registry,
): Map<Component, string> {
  const pool = new NamePool();
  const names = new Map<Component, string>();
  const groups = groupBy([...used].sort(byPrecedence), ({ family }) => family.name);
  const classOf = classify(
    [...groups.values()].filter(({ length }) => length > 1).flat(),
    registry,
  );
  for (const [name, [first]] of groups) if (first?.family.isChosen) pool.claim(name);

  for (const [name, namesakes] of groups) {
    const owner = namesakes[0]?.family;
    [...groupBy(namesakes, classOf).values()].forEach((twins, index) => {
      // Cast: no set of twins is empty.
      const { family, form } = twins[0] as Component;
      if (family.isChosen && family !== owner) throw duplicateName(name);
      const wanted = index === 0 ? name : name + FORMS[form];
      const given = index === 0 && family.isChosen ? name : pool.derive(wanted);
      for (const twin of twins) names.set(twin, given);
    });
  }
  return names;
}
