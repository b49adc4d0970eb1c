import { allRules, anywhere } from '../analysis/graph.js';
import { compile } from '../compiler/compile.js';
import { FastPath } from '../compiler/fast-path.js';
import type { Mode } from '../compiler/mode.js';
import { StipuleError } from '../errors/stipule-error.js';
import { registry } from '../plugins/registry.js';
import type { RunOptions } from '../runtime/run.js';
import type { Program } from '../runtime/scope.js';
import type { SchemaNode } from '../schema/node.js';

/** How a call reads text: not at all, by `coerce`, or in one of the `text` modes. */
export type Decoding = 'none' | 'coerce' | 'fields' | 'commas';

/** The decoding that a call's options ask for. */
export function decodingOf(options: RunOptions | undefined): Decoding {
  if (options?.text !== undefined) return options.text === 'commas' ? 'commas' : 'fields';
  return options?.coerce ? 'coerce' : 'none';
}

/** The part of a mode that a call's options decide. */
export function textMode(options: RunOptions | undefined): Pick<Mode, 'coerce' | 'text'> {
  const text = options?.text;
  return { text, coerce: text !== undefined || Boolean(options?.coerce) };
}

/** Whether another library will return a promise is only known once it has been called. */
const needsAwait = anywhere(
  (node) =>
    (node.kind.isAsync?.(node) === true && node.kind.module !== 'imported') ||
    allRules(node.options.tests).some((rule) => rule.options.async === true),
);

/** The generated functions behind a schema's calls with one decoding, each made on first use. */
export class Entries {
  readonly #node: SchemaNode;
  readonly #decoding: Pick<Mode, 'coerce' | 'text'>;
  #fastPath: FastPath | undefined;
  #sync: Program | undefined;
  #async: Program | undefined;
  #observedSync: Program | undefined;
  #observedAsync: Program | undefined;

  constructor(node: SchemaNode, options: RunOptions | undefined) {
    this.#node = node;
    this.#decoding = textMode(options);
  }

  get fastPath(): FastPath {
    return (this.#fastPath ??= new FastPath(this.#node, { task: 'parse', ...this.#decoding }));
  }

  /** The full function, which records issues. */
  program(awaits: boolean): Program {
    if (registry.watchesNodes) {
      if (awaits) return (this.#observedAsync ??= this.#compile(true, true));
      return (this.#observedSync ??= this.#compile(false, true));
    }
    if (awaits) return (this.#async ??= this.#compile(true, false));
    return (this.#sync ??= this.#compile(false, false));
  }

  #compile(awaits: boolean, observed: boolean): Program {
    if (!awaits && needsAwait(this.#node)) {
      throw new StipuleError(
        'STIPULE_ASYNC_SCHEMA',
        'This schema has an async step, such as an async test, a lookup or a file check. ' +
          'Call validateAsync, checkAsync or isValid, and await the result.',
      );
    }
    return compile(this.#node, { task: 'parse', async: awaits, observed, ...this.#decoding }).run;
  }
}
