import { StipuleError } from '@stipule/core';
import {
  checkDocument,
  createDocument,
  type DocumentOptions,
  type OpenAPIDocument,
  type OpenAPIVersion,
} from '@stipule/openapi';
import type { FastifyInstance } from 'fastify';
import { invalidOption } from '../errors/mistakes.js';
import type { Settings } from '../settings.js';
import { checkInfo, checkNames, checkTransform } from './check-options.js';
import { collectRoutes } from './collect-routes.js';
import { describeOperation } from './describe-operation.js';
import { selectEndpoints } from './endpoints.js';
import type { DocumentationOptions, OpenAPIOptions } from './options.js';
import { serveDocs } from './page/routes.js';
import { explainProblemClash } from './problem-name.js';
import { createWarn, type Warn } from '../errors/warnings.js';

export type { DocsOptions, DocumentationOptions, OpenAPIOptions } from './options.js';

type AnyDocument = OpenAPIDocument<OpenAPIVersion>;

/** Gives an app `app.openapi()`, the documents and the docs page, if `openapi` is set. */
export function registerDocumentation(
  app: FastifyInstance,
  { openapi, docs, settings }: DocumentationOptions & { settings: Settings },
): void {
  if (openapi === undefined) {
    if (docs) throw invalidOption('The docs option needs the openapi option.');
    return;
  }
  checkInfo(openapi);
  checkNames(openapi);
  checkTransform(openapi);
  // An empty document is cheap, and refuses a wrong version now instead of on first use.
  createDocument({ info: openapi.info, version: openapi.version, operations: [] });
  const warn = createWarn(app);
  if (docs !== false) {
    serveDocs(app, openapi.info.title, typeof docs === 'object' ? docs : {}, warn);
  }
  const getDocument = documentRoutes(app, openapi, settings, warn);
  // Cast: the document's type follows the version that the caller names.
  app.decorate('openapi', getDocument as FastifyInstance['openapi']);
}

/** Collects the app's routes, checks them once it is ready, and returns `app.openapi`. */
function documentRoutes(
  app: FastifyInstance,
  openapi: OpenAPIOptions,
  settings: Settings,
  onWarning: Warn,
): (changes?: Partial<OpenAPIOptions>) => AnyDocument {
  const routes = collectRoutes(app);
  const describe = (options: OpenAPIOptions): DocumentOptions => {
    const { include, exclude, constraints, ...head } = options;
    const operations = selectEndpoints(routes, { include, exclude, constraints }).map((group) =>
      describeOperation(group, settings, onWarning),
    );
    return { integerFormats: true, ...head, operations, onWarning };
  };
  let checked: DocumentOptions | undefined;
  let document: AnyDocument | undefined;

  app.addHook('onReady', async () => {
    const options = describe(openapi);
    explainProblemClash(() => checkDocument(options));
    checked = { ...options, onWarning: false };
  });

  return (changes) => {
    const options = checked;
    if (options === undefined) {
      throw new StipuleError(
        'STIPULE_NOT_READY',
        'app.openapi() was called while routes could still be added. Await app.ready() first.',
      );
    }
    if (changes === undefined) {
      return (document ??= explainProblemClash(() => createDocument(options)));
    }
    checkNames(changes);
    return explainProblemClash(() => createDocument(describe({ ...openapi, ...changes })));
  };
}
