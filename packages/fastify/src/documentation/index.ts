import { StipuleError } from '@stipule/core';
import { ANYTHING, checkOptions, FLAG, FUNCTION, OBJECT, TEXT } from '@stipule/core/internal';
import {
  checkDocument,
  createDocument,
  type DocumentOptions,
  type OpenAPIDocument,
  type OpenAPIVersion,
  type Operation,
} from '@stipule/openapi';
import type { FastifyInstance } from 'fastify';
import { invalidAuth, invalidOption, withErrorContext } from '../errors.js';
import type { Settings } from '../settings.js';
import { describeOperation } from './describe-operation.js';
import { collectRoutes, selectEndpoints } from './endpoints.js';
import type { DocumentationOptions, OpenAPIOptions } from './options.js';
import { serveDocs } from './page/routes.js';

type AnyDocument = OpenAPIDocument<OpenAPIVersion>;

/** A misspelt `exclude` or `onRequest` would publish what it was meant to hide. */
const OPENAPI_OPTIONS = {
  info: OBJECT,
  version: ANYTHING,
  servers: ANYTHING,
  tags: ANYTHING,
  security: ANYTHING,
  externalDocs: ANYTHING,
  components: OBJECT,
  webhooks: OBJECT,
  schemas: OBJECT,
  integerFormats: FLAG,
  transform: FUNCTION,
  include: ANYTHING,
  exclude: ANYTHING,
  constraints: OBJECT,
} satisfies Partial<Record<keyof OpenAPIOptions, unknown>>;
const IGNORED = 'STIPULE_OPENAPI_IGNORED';
const DOCS_OPTIONS = { path: TEXT, onRequest: ANYTHING };
const CHECK = { code: 'STIPULE_INVALID_OPTION', extensions: true } as const;

/** Gives an app `app.openapi()`, the documents and the docs page. */
export function registerDocumentation(
  app: FastifyInstance,
  { openapi, docs }: DocumentationOptions,
  settings: Settings,
): void {
  if (openapi === undefined) throw invalidOption('The docs option needs the openapi option.');
  checkOptions('The openapi option', openapi, OPENAPI_OPTIONS, CHECK);
  if (typeof openapi.info?.title !== 'string' || typeof openapi.info.version !== 'string') {
    throw invalidOption(
      "The openapi option needs a title and a version: { info: { title: 'Shop', version: '1.0.0' } }.",
    );
  }
  const page = typeof docs === 'object' ? docs : {};
  checkOptions('The docs option', page, DOCS_OPTIONS, CHECK);
  if (docs !== false) serveDocs(app, openapi.info.title, page);
  const getDocument = documentRoutes(app, openapi, settings);
  // Cast: the document's type follows the version that the caller names.
  app.decorate('openapi', getDocument as FastifyInstance['openapi']);
}

/** Collects the app's routes, checks them once it is ready, and returns `app.openapi`. */
function documentRoutes(
  app: FastifyInstance,
  openapi: OpenAPIOptions,
  settings: Settings,
): (changes?: Partial<OpenAPIOptions>) => AnyDocument {
  const routes = collectRoutes(app);
  const warn = createWarn(app);
  // What only leaves something out is a warning. What makes the document invalid stops the boot.
  const onWarning: DocumentOptions['onWarning'] = ({ code, message }) => {
    // Cast: every warning of a document has such a code.
    if (code !== IGNORED) throw new StipuleError(code as StipuleError['code'], message);
    warn(message);
  };
  const describe = (options: OpenAPIOptions): DocumentOptions => {
    const { include, exclude, constraints, ...head } = options;
    const operations = selectEndpoints(routes, { include, exclude, constraints }).map((group) =>
      withErrorContext(`${group[0].method} ${group[0].path}`, () =>
        describeOperation(group, settings, warn),
      ),
    );
    checkDefaultSecurity(head.security, operations);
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
    checkOptions('app.openapi()', changes, OPENAPI_OPTIONS, CHECK);
    return explainProblemClash(() => createDocument(describe({ ...openapi, ...changes })));
  };
}

/** Gives each warning once: in the app's log, or as a process warning if the logger is off. */
function createWarn({ log }: FastifyInstance): (message: string) => void {
  const given = new Set<string>();
  return (message) => {
    if (given.has(message)) return;
    given.add(message);
    // Without a logger, Fastify's `log` is a stub that has no level.
    if (log.level !== undefined) log.warn({ code: IGNORED }, message);
    else process.emitWarning(message, { type: 'StipuleWarning', code: IGNORED });
  };
}

/** The document's `security` stands for each operation without one, but enforces nothing. */
function checkDefaultSecurity(
  security: OpenAPIOptions['security'],
  operations: readonly Operation[],
): void {
  const named = [security].flat().flatMap((requirement) => Object.keys(requirement ?? {}));
  const scheme = named.find((name) => operations.some((one) => one.securitySchemes?.[name]));
  const open = operations.find((operation) => operation.security === undefined);
  if (scheme === undefined || open === undefined) return;
  throw invalidAuth(
    `${open.method} ${open.path}: openapi.security documents it as needing "${scheme}", but it ` +
      'has no auth. Use routeDefaults({ auth }), or write auth: false for a public route.',
  );
}

/** Runs a step. If two schemas are named `Problem`, the error says that Stipule has one itself. */
function explainProblemClash<Result>(step: () => Result): Result {
  try {
    return step();
  } catch (cause) {
    if (!(cause instanceof StipuleError) || !/are named "Problem"/.test(cause.message)) throw cause;
    const [clash] = cause.message.split(' Rename one');
    throw new StipuleError(
      cause.code,
      `${clash} Stipule documents its own error responses under the name "Problem". ` +
        "Rename your schema, or use Stipule's Problem in its place. If your error handler sends " +
        "yours for every error, give it as the plugin's errorSchema option.",
      { cause },
    );
  }
}
