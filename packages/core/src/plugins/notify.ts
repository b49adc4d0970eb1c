import type { Issue, Path } from '../errors/schema-error.js';
import type { Run, RunOptions, Site } from '../runtime/run.js';
import type { SchemaNode } from '../schema/node.js';
import { registry } from './registry.js';

/** Tells runtime plugins that a node is about to be validated. */
export function notifyValidation(run: Run, site: Site, path: Readonly<Path>, value: unknown): void {
  for (const { name, onValidation } of registry.plugins) {
    onValidation?.(site.node, {
      value,
      path: run.remember().path.concat(path),
      context: run.options?.context,
      report: (message) =>
        run.fail(site, path, value, { code: name, message, wording: () => message }),
    });
  }
}

/** Tells runtime plugins what came of a call. */
export function notifyResult(
  root: SchemaNode,
  options: RunOptions | undefined,
  issues: readonly Issue[],
): void {
  for (const { onResult } of registry.plugins) {
    onResult?.(root, { issues, context: options?.context });
  }
}
