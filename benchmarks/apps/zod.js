import {
  jsonSchemaTransform,
  serializerCompiler,
  validatorCompiler,
} from 'fastify-type-provider-zod';
import * as z from 'zod';

export async function setUp(app, info) {
  app.setValidatorCompiler(validatorCompiler);
  app.setSerializerCompiler(serializerCompiler);
  if (!info) return;
  await app.register(import('@fastify/swagger'), {
    openapi: { openapi: '3.1.0', info },
    transform: jsonSchemaTransform,
  });
}

export function routeSchema(ownKey) {
  const fields = () => ({
    [ownKey]: z.string().min(1).max(100),
    email: z.email(),
    quantity: z.int().min(1),
    status: z.enum(['open', 'closed']),
    tags: z.array(z.string()),
    address: z.object({ street: z.string(), city: z.string() }),
  });
  return {
    params: z.object({ id: z.uuid() }),
    body: z.object(fields()),
    response: { 200: z.object({ id: z.uuid(), ...fields() }) },
  };
}

export function documentOf(app) {
  return app.swagger();
}
