// Puts kinds together from shared parts.
import type { Kind } from '../../compiler/kind.js';
import type { SchemaNode } from '../../schema/node.js';
import type { RawOptions } from '../../types/options.js';

/** A node with these public options, of which the common ones are in their canonical form. */
export type NodeOf<Options, Structure = undefined> = SchemaNode<
  Structure,
  Omit<Options, keyof RawOptions>
>;

/** A part of a kind, such as some options together with their checks. */
export type Mixin<Node extends SchemaNode = SchemaNode> = Partial<Kind<Node>>;

type Hook<Input, Result> = ((input: Input) => Result) | undefined;

function both<Input, Result>(
  first: Hook<Input, Result>,
  second: Hook<Input, Result>,
  join: (first: Result, second: Result) => Result,
): Hook<Input, Result> {
  return first && second ? (input) => join(first(input), second(input)) : (first ?? second);
}

/** Joins the options, checks, sanitizers and remarks of two parts. Of other members, the later wins. */
export function mix<Node extends SchemaNode>(base: Kind<Node>, added: Mixin<Node>): Kind<Node>;
export function mix<Node extends SchemaNode>(base: Mixin<Node>, added: Mixin<Node>): Mixin<Node>;
export function mix(base: Mixin, added: Mixin): Mixin {
  return {
    ...base,
    ...added,
    options: { ...base.options, ...added.options },
    verify: both(base.verify, added.verify, () => undefined),
    sanitize: both(base.sanitize, added.sanitize, () => undefined),
    changesValue: both(base.changesValue, added.changesValue, (one, other) => one || other),
    constraints: both(base.constraints, added.constraints, (one, other) => one.concat(other)),
    remarks: both(base.remarks, added.remarks, (one, other) => one.concat(other)),
  };
}
