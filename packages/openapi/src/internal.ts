// What the Fastify package shares with this one. It is no public API, and may change in any release.
export { type DocumentReader, readDocument } from './read-document.js';
export { checkDirection, toWriter } from './import/from-standard-schema.js';
export { isLibrarySchema } from './import/standard-schema.js';
