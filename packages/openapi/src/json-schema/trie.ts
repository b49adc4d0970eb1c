/** A node of a trie, in which equal sequences of keys meet. Most have one child, and need no `Map`. */
export class Trie<Value> {
  value: Value | undefined;
  #key: unknown;
  #first: Trie<Value> | undefined;
  #others: Map<unknown, Trie<Value>> | undefined;

  step(key: unknown): Trie<Value> {
    if (this.#first === undefined) this.#key = key;
    if (this.#key === key) return (this.#first ??= new Trie());
    let next = (this.#others ??= new Map<unknown, Trie<Value>>()).get(key);
    if (next === undefined) this.#others.set(key, (next = new Trie()));
    return next;
  }
}
