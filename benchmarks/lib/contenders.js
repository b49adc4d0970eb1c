/**
 * Everything that is measured. Stipule is the `subject`, and its ratio is to the best `peer`;
 * an `aside` is shown but not ranked.
 */
export const contenders = {
  stipule: { label: 'Stipule', role: 'subject' },
  'stipule-zod': { label: 'Stipule, with Zod schemas', role: 'subject' },
  'stipule-buffer': { label: "Stipule, payload: 'buffer'", role: 'aside' },
  'stipule-precompile': { label: 'Stipule, precompile: true', role: 'aside' },
  'stipule-bytes': { label: 'Stipule, straight to bytes', role: 'aside' },
  'stipule-service': { label: 'Stipule, with auth and streams elsewhere', role: 'aside' },
  arktype: { label: 'ArkType', role: 'peer' },
  typia: { label: 'typia', role: 'peer' },
  handwritten: { label: 'Handwritten JSON.stringify', role: 'peer' },
  'zod-compile': { label: 'Zod compiled', role: 'peer' },
  zod: { label: 'Zod', role: 'peer' },
  sury: { label: 'Sury', role: 'peer' },
  'sury-first': { label: 'Sury, first issue only', role: 'aside' },
  ajv: { label: 'Ajv', role: 'peer' },
  typebox: { label: 'TypeBox', role: 'peer' },
  valibot: { label: 'Valibot', role: 'peer' },
  'fast-json-stringify': { label: 'fast-json-stringify', role: 'peer' },
  hono: { label: "Hono's hc", role: 'peer' },
  orpc: { label: 'oRPC', role: 'peer' },
  'hey-api': { label: 'hey-api', role: 'peer' },
  fetch: { label: 'Bare fetch', role: 'peer' },
  unchecked: { label: 'Fastify with no schemas', role: 'peer' },
  fastify: { label: 'Stock Fastify', role: 'peer' },
};
