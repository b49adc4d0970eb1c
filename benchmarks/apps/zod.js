import {
  jsonSchemaTransform,
  serializerCompiler,
  validatorCompiler,
} from 'fastify-type-provider-zod';

export { build, routeSchema } from '../schemas/zod.js';

export async function setUp(app, info) {
  app.setValidatorCompiler(validatorCompiler);
  app.setSerializerCompiler(serializerCompiler);
  if (!info) return;
  await app.register(import('@fastify/swagger'), {
    openapi: { openapi: '3.1.0', info },
    transform: jsonSchemaTransform,
  });
}

export function documentOf(app) {
  return app.swagger();
}
