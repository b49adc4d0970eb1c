/** The name of one piece of a plugin's data. */
export type DataKey = string | number | symbol;

type PluginData = Map<symbol, Map<DataKey, unknown>>;

/** Core's own plugin symbol, under which it keeps what extends a schema's `~standard`. */
export const STANDARD_EXTENSIONS = Symbol('standard extensions');

const dataOf = new WeakMap<object, PluginData>();

/** A plugin's data on a validator, if it has stored any. */
export function findData(plugin: symbol, validator: object): Map<DataKey, unknown> | undefined {
  return dataOf.get(validator)?.get(plugin);
}

/** Stores one piece of a plugin's data on a validator. */
export function storeData(plugin: symbol, validator: object, key: DataKey, value: unknown): void {
  const all: PluginData = dataOf.get(validator) ?? new Map<symbol, Map<DataKey, unknown>>();
  const own = all.get(plugin) ?? new Map<DataKey, unknown>();
  dataOf.set(validator, all.set(plugin, own.set(key, value)));
}

/** Returns a copy of a validator its own copy of every plugin's data. */
export function copyMetadata(from: object, to: object): void {
  const all = dataOf.get(from);
  if (all) dataOf.set(to, new Map(Array.from(all, ([plugin, own]) => [plugin, new Map(own)])));
}
