import { reflection } from '@stipule/core';
import type { Declared } from '../contract/contract.js';
import type { RouteSetup } from '../contract/route-setup.js';
import { invalidRoute } from '../errors/mistakes.js';
import type { CompilerRole } from '../fastify-internals.js';
import { isPlainObject } from '../plain-object.js';

const OPTION_BY_ROLE = {
  Validator: 'validatorCompiler',
  Serializer: 'serializerCompiler',
} as const;

/**
 * Explains a schema of another library, such as Zod, that nothing will enforce. Without that
 * library's compilers, Fastify reads it as JSON Schema, and fails obscurely or checks nothing.
 */
export function checkOtherLibraries(route: RouteSetup): void {
  const { parts, bodies, responses } = route.contract;
  for (const declared of [parts.params, parts.querystring, parts.headers, ...bodies]) {
    requireCompiler(route, 'Validator', declared);
  }
  for (const { contents } of responses) {
    for (const content of contents) requireCompiler(route, 'Serializer', content);
  }
  if (parts.cookies?.kind !== 'foreign') return;
  const cookies = describeLibrarySchema(parts.cookies) ?? 'a JSON Schema';
  throw invalidRoute(
    `Its cookies are ${cookies}, which Fastify ignores. Write them with nested({ ... }), or ` +
      'convert them with fromJsonSchema().',
  );
}

function requireCompiler(
  { server, options, internals }: RouteSetup,
  role: CompilerRole,
  declared: Declared | undefined,
): void {
  const description = describeLibrarySchema(declared);
  const option = OPTION_BY_ROLE[role];
  if (description === undefined || options[option] !== undefined) return;
  if (!internals.hasStockCompiler(server, role)) return;

  // The app can still set a compiler, so the decision waits until Fastify compiles the route.
  function compile(definition: never): unknown {
    const compiler = internals.hasStockCompiler(server, role) ? undefined : server[option];
    if (compiler !== undefined) return compiler(definition);
    throw invalidRoute(
      `It has ${description}, which neither Stipule nor Fastify's own compiler can read. Write it ` +
        `with Stipule's functions, or give that library's compiler to app.set${role}Compiler().`,
    );
  }
  Object.assign(options, { [option]: compile });
}

function describeLibrarySchema(declared: Declared | undefined): string | undefined {
  if (declared?.kind !== 'foreign') return undefined;
  const { schema } = declared;
  // Some JSON Schemas, such as those from Zod's converter, can validate too.
  const isJsonSchema =
    isPlainObject(schema) && !Object.values(schema).some((value) => typeof value === 'function');
  return isJsonSchema ? undefined : reflection.identifyForeign(schema)?.description;
}
