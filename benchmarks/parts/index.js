import { boot } from './boot.js';
import { clientParts } from './client.js';
import { cold } from './cold.js';
import { diff } from './diff.js';
import { growth } from './growth.js';
import { httpParts } from './http.js';
import { operationParts } from './operations.js';
import { largeUploads, streamedRows } from './streams.js';
import { types } from './types.js';

/**
 * Each part names its `contenders`, and `run(names, settings)` gives its tables. One that is
 * `onHeadlineNodeOnly` does not run again on the older Node.
 */
export const parts = {
  ...operationParts,
  ...httpParts,
  stream: streamedRows,
  upload: largeUploads,
  cold,
  boot,
  types,
  ...clientParts,
  diff,
  growth,
};
