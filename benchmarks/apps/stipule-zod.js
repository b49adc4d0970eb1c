// The schemas of the Zod contender, on Stipule in place of fastify-type-provider-zod.
export { build, routeSchema } from '../schemas/zod.js';
export { documentOf, setUp } from './stipule.js';
