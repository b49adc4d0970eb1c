import Fastify from 'fastify';

const stipuleVariants = {
  'stipule-buffer': { payload: 'buffer' },
  'stipule-precompile': { precompile: true },
};

/** A contender's Fastify integration: its schemas, its document, and `createApp`. */
export async function loadIntegration(name) {
  const options = stipuleVariants[name];
  const { setUp, ...integration } = await import(`./${options ? 'stipule' : name}.js`);

  async function createApp(withDocument = true) {
    const app = Fastify();
    await setUp(app, withDocument ? { title: 'Benchmark', version: '1.0.0' } : undefined, options);
    return app;
  }
  return { ...integration, createApp };
}
