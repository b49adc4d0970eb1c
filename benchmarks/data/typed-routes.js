const dialects = {
  stipule: {
    imports: `import * as S from 'stipule/core';
import type { StipuleTypeProvider as Provider } from 'stipule/fastify';`,
    object: 'S.nested',
    uuid: 'S.uuid()',
    query: 'page: S.integer({ min: 1, default: 1 }), search: S.string({ optional: true })',
    fields: (key) => `${key}: S.string({ minLength: 1 }), email: S.email(),
      quantity: S.integer({ min: 1 }), status: S.oneOf(['open', '${key}']),
      note: S.string({ nullable: true }), tags: S.list(S.string()),
      address: S.nested({ city: S.string(), ${key}: S.number({ optional: true }) })`,
  },
  zod: {
    imports: `import * as z from 'zod';
import type { ZodTypeProvider as Provider } from 'fastify-type-provider-zod';`,
    object: 'z.object',
    uuid: 'z.uuid()',
    query: 'page: z.int().min(1).default(1), search: z.string().optional()',
    fields: (key) => `${key}: z.string().min(1), email: z.email(),
      quantity: z.int().min(1), status: z.enum(['open', '${key}']),
      note: z.string().nullable(), tags: z.array(z.string()),
      address: z.object({ city: z.string(), ${key}: z.number().optional() })`,
  },
};

function route({ object, uuid, query, fields }, key, statements) {
  return `app.post('/${key}/:id', {
  schema: {
    params: ${object}({ id: ${uuid} }),
    querystring: ${object}({ ${query} }),
    body: ${object}({ ${fields(key)} }),
    response: { 200: ${object}({ id: ${uuid}, ${fields(key)} }) },
  },
}, async (request, reply) => {
  ${statements}
});`;
}

// These compile only if requests and replies are really typed, so `any` cannot win.
const proofOfTyping = `// @ts-expect-error
  request.body.quantity.toUpperCase();
  // @ts-expect-error
  reply.code(200).send({ id: 1 });`;

const echo = 'return { ...request.body, id: request.params.id, quantity: request.query.page };';

/** The source of an app with so many typed routes, each with schemas of its own. */
export function typedRoutes(name, count) {
  const dialect = dialects[name];
  return [
    "import Fastify from 'fastify';",
    dialect.imports,
    'const app = Fastify().withTypeProvider<Provider>();',
    ...Array.from({ length: count }, (_, index) =>
      route(dialect, `name${index}`, index === 0 ? `${proofOfTyping}\n${echo}` : echo),
    ),
  ].join('\n');
}
