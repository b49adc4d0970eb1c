import { readFileSync } from 'node:fs';
import { availableParallelism, cpus, totalmem, type } from 'node:os';

const measuredPackages = [
  'ajv',
  'arktype',
  'fast-json-stringify',
  'fastify',
  '@fastify/swagger',
  'fastify-type-provider-zod',
  '@hey-api/openapi-ts',
  'hono',
  '@orpc/client',
  'sury',
  'typebox',
  'typia',
  'valibot',
  'zod',
  'typescript',
];

function withVersion(name) {
  const manifest = new URL(`../node_modules/${name}/package.json`, import.meta.url);
  return `${name} ${JSON.parse(readFileSync(manifest, 'utf8')).version}`;
}

/** The hardware and the versions that a run's figures belong to, as sentences. */
export function describeEnvironment() {
  const memory = Math.round(totalmem() / 2 ** 30);
  const hardware = `${availableParallelism()} cores of ${cpus()[0].model.trim()}, ${memory} GiB`;
  return (
    `Measured by \`npm run bench\` on ${hardware}, ${type()}.\n` +
    `Versions: ${measuredPackages.map(withVersion).join(', ')}.`
  );
}
