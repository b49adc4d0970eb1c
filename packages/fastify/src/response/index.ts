export { form, multipart, response } from '../schemas/content.js';
export type { ContentMap, DocumentedResponse, ResponseDetails } from '../schemas/content.js';
export { Problem } from '../schemas/problem.js';
export { toProblem } from '../problems/to-problem.js';
