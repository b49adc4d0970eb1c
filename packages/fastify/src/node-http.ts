// An `import` of node:http evaluates its lazy exports, which on Node 22 and later loads all of fetch.
export const { IncomingMessage, STATUS_CODES, validateHeaderName, validateHeaderValue } =
  process.getBuiltinModule('node:http');
