export { buildCompiled as build } from '../schemas/zod.js';
export { setUp } from './zod.js';
