import { StipuleError } from '@stipule/core';
import {
  createDocument,
  type OpenAPIDocument,
  type OpenAPIVersion,
  type Operation,
} from '@stipule/openapi';
import type { FastifyInstance } from 'fastify';
import { invalidOption } from '../errors/mistakes.js';
import { checkOperations } from './check-operations.js';
import { checkInfo, checkNames } from './check-options.js';
import { collectRoutes } from './collect-routes.js';
import { describeOperation } from './describe-operation.js';
import { selectEndpoints } from './endpoints.js';
import type { DocumentationOptions, OpenAPIOptions, RouteSelection } from './options.js';
import { serveDocs } from './page/routes.js';

export type { DocsOptions, DocumentationOptions, OpenAPIOptions } from './options.js';

type AnyDocument = OpenAPIDocument<OpenAPIVersion>;

/** Gives an app `app.openapi()`, the documents and the docs page, if `openapi` is set. */
export function registerDocumentation(
  app: FastifyInstance,
  { openapi, docs, errorSchema }: DocumentationOptions & { errorSchema?: unknown },
): void {
  if (openapi === undefined) {
    if (docs) throw invalidOption('The docs option needs the openapi option.');
    return;
  }
  checkInfo(openapi);
  checkNames(openapi);
  // An empty document costs nothing, and refuses a wrong version now instead of on first use.
  createDocument({ info: openapi.info, version: openapi.version, operations: [] });
  if (docs !== false) serveDocs(app, openapi.info.title, typeof docs === 'object' ? docs : {});
  // Cast: the document's type follows the version that the caller names.
  app.decorate('openapi', documentRoutes(app, openapi, errorSchema) as FastifyInstance['openapi']);
}

/** Follows the app's routes, checks them once it is ready, and returns `app.openapi`. */
function documentRoutes(
  app: FastifyInstance,
  settings: OpenAPIOptions,
  errorSchema: unknown,
): (changes?: Partial<OpenAPIOptions>) => AnyDocument {
  const routes = collectRoutes(app);
  const describe = (selection: RouteSelection): Operation[] =>
    selectEndpoints(routes, selection).map((group) => describeOperation(group, errorSchema));
  let operations: Operation[] | undefined;
  let document: AnyDocument | undefined;

  app.addHook('onReady', () => {
    operations = describe(settings);
    checkOperations(operations);
    return Promise.resolve();
  });

  return (changes) => {
    if (operations === undefined) {
      throw new StipuleError(
        'STIPULE_NOT_READY',
        'app.openapi() was called while routes could still be added. Await app.ready() first.',
      );
    }
    if (changes === undefined) return (document ??= createDocument({ ...settings, operations }));
    checkNames(changes);
    const changed = { ...settings, ...changes };
    return createDocument({ ...changed, operations: describe(changed) });
  };
}
