import { isAsync } from '../analysis/traits.js';
import { verifyRefs } from '../analysis/verify-refs.js';
import { compile, compileFastPath } from '../compiler/compile.js';
import { FAST_PATH_FAILED, type Mode } from '../compiler/mode.js';
import { StipuleError } from '../errors/stipule-error.js';
import { registry } from '../plugins/registry.js';
import type { RunOptions } from '../runtime/run.js';
import type { Program } from '../runtime/scope.js';
import type { SchemaNode } from '../schema/node.js';

/** A small number that is the same for calls that need the same generated code. */
export function entryIndex(options: RunOptions | undefined, awaits: boolean): number {
  const index = (awaits ? 1 : 0) + (registry.watchesNodes ? 2 : 0);
  if (options === undefined) return index;
  if (options.text === undefined) return options.coerce ? index + 4 : index;
  return index + (options.text === 'commas' ? 12 : 8);
}

/** How a call's options have text read. */
export function textMode(options: RunOptions | undefined): Pick<Mode, 'coerce' | 'text'> {
  const text = options?.text;
  return { text, coerce: text !== undefined || Boolean(options?.coerce) };
}

/** Whether a call can try optimistic code first: it decodes no text, and no plugin watches it. */
export function isPlainCall(options: RunOptions | undefined): boolean {
  return !registry.watchesNodes && (options === undefined || !(options.text ?? options.coerce));
}

const giveUp = (): unknown => FAST_PATH_FAILED;

/** A schema's optimistic code, or a function that always gives up. */
export function compileShortcut(node: SchemaNode): (value: unknown) => unknown {
  verifyRefs(node);
  return (isAsync(node) ? undefined : compileFastPath(node)) ?? giveUp;
}

/** Checks a schema as a whole, and compiles it for validation. */
export function compileEntry(
  node: SchemaNode,
  options: RunOptions | undefined,
  awaits: boolean,
): Program {
  verifyRefs(node);
  if (!awaits && isAsync(node)) {
    throw new StipuleError(
      'STIPULE_ASYNC_SCHEMA',
      'This schema has an async step, such as an async test, a lookup or a file check. ' +
        'Call validateAsync, checkAsync or isValid, and await the result.',
    );
  }
  const observed = registry.watchesNodes;
  return compile(node, { task: 'parse', async: awaits, observed, ...textMode(options) }).run;
}
