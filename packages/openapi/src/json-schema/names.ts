import { StipuleError } from '@stipule/core';
import { entryIn } from '@stipule/core/internal';
import { holdsSchemas, mapSchemas, mapValues } from './keywords.js';
import { type Component, type Form, FORMS, type Registry } from './registry.js';
import type { JsonSchema } from './types.js';

/** Components that can stand for each other, as far as is known. */
interface Group {
  readonly id: number;
  size: number;
}

interface Entry {
  group: Group;
  readonly targets: Entry[];
  readonly referrers: Entry[];
}

/** A schema with its references moved out into `targets`. */
function outline(schema: JsonSchema, targets: string[]): JsonSchema {
  return mapValues(schema, (value, keyword) => {
    if (keyword === '$ref') return targets.push(String(value));
    // A mapping repeats the references of the `oneOf` beside it.
    if (keyword === 'discriminator') return true;
    return holdsSchemas(keyword)
      ? mapSchemas(keyword, value, (child) => outline(child, targets))
      : value;
  });
}

/** Sorts items into lists by a key, in order of first appearance. */
export function groupBy<Item, Key>(
  items: Iterable<Item>,
  keyOf: (item: Item) => Key,
): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) entryIn(groups, keyOf(item), () => []).push(item);
  return groups;
}

/**
 * Numbers components, so that those which can stand for each other have the same number. It groups
 * them by name and keywords, and splits a group while its members refer to different groups. That
 * works through cycles, and compares no pairs.
 */
export function classify(
  components: readonly Component[],
  registry: Registry,
): (component: Component) => number | undefined {
  let groupCount = 0;
  const entries = new Map<Component, Entry>();
  const newGroup = (size: number): Group => ({ id: groupCount++, size });
  const entryOf = (component: Component): Entry =>
    entryIn(entries, component, () => ({ group: newGroup(0), targets: [], referrers: [] }));
  components.forEach(entryOf);

  const byOutline = new Map<string, Group>();
  for (const [component, entry] of entries) {
    const ids: string[] = [];
    const text = JSON.stringify([component.family.name, outline(component.read(), ids)]);
    entry.group = entryIn(byOutline, text, () => entry.group);
    entry.group.size++;
    for (const target of ids.map((id) => entryOf(registry.get(id)))) {
      entry.targets.push(target);
      target.referrers.push(entry);
    }
  }

  let unchecked = new Set(entries.values());
  while (unchecked.size > 0) {
    const moving = [...groupBy(unchecked, ({ group }) => group)].flatMap(([group, members]) => {
      const byTargets = groupBy(members, ({ targets }) => targets.map((to) => to.group.id).join());
      const parts = [...byTargets.values()].sort((first, second) => second.length - first.length);
      // The members whose targets did not move keep the group. If there are none, the most do.
      return members.length === group.size ? parts.slice(1) : parts;
    });
    for (const part of moving) {
      const group = newGroup(part.length);
      for (const entry of part) {
        entry.group.size--;
        entry.group = group;
      }
    }
    unchecked = new Set(moving.flat().flatMap(({ referrers }) => referrers));
  }
  return (component) => entries.get(component)?.group.id;
}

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
