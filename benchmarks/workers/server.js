import { loadIntegration } from '../apps/index.js';
import { createPool } from '../data/random.js';
import { dataSets } from '../data/sets.js';

export { retainedMemory } from '../lib/memory.js';

/** Serves a data set on loopback, and returns the port. GET gives a value, and POST echoes one. */
export async function listen(name, setName) {
  const { createApp, build } = await loadIntegration(name);
  const { model, create } = dataSets[setName];
  const schema = build(model);
  const schemas = (parts) => (schema ? { schema: { ...parts, response: { 200: schema } } } : {});
  const pool = createPool(16, create);
  let served = 0;

  const app = await createApp();
  app.post('/', schemas({ body: schema }), (request, reply) => {
    reply.send(request.body);
  });
  app.get('/', schemas({}), (_request, reply) => {
    reply.send(pool[served++ % pool.length]);
  });
  await app.listen({ host: '127.0.0.1', port: 0 });
  return app.server.address().port;
}

/** The microseconds of processor time that this server has used. */
export function processorTime() {
  const { user, system } = process.cpuUsage();
  return user + system;
}
