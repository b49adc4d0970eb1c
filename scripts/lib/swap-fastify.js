// Preloaded with --import: `fastify` resolves to the copy in the folder that SWAPPED_FASTIFY names.
import { registerHooks } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

registerHooks({
  resolve(specifier, context, nextResolve) {
    if (!/^fastify(\/|$)/.test(specifier)) return nextResolve(specifier, context);
    const path = specifier === 'fastify' ? 'fastify.js' : specifier.slice('fastify/'.length);
    return { url: pathToFileURL(join(process.env.SWAPPED_FASTIFY, path)).href, shortCircuit: true };
  },
});
