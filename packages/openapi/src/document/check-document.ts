import { reflection } from '@stipule/core';
import { labelOf } from './list-operations.js';
import { createNameCheck, type NameCheck } from './name-check.js';
import { OperationIds } from './operation-ids.js';
import { collectSecuritySchemes } from './security.js';
import type { DocumentOptions, Operation } from './types.js';
import { reportWarnings } from './warnings.js';

function checkComponentNames(operation: Operation, checkName: NameCheck): void {
  const label = labelOf(operation, operation.path);
  const check = (holder: object | undefined, part: string): void => {
    if (holder === undefined) return;
    for (const schema of Object.values(holder)) {
      if (reflection.isSchema(schema)) checkName(schema, `the ${part} of ${label}`);
    }
  };
  check(operation.parameters, 'parameters');
  check(operation.body?.content, 'body');
  for (const items of Object.values(operation.body?.streams ?? {})) check(items, 'body');
  for (const [status, response] of Object.entries(operation.responses ?? {})) {
    const part = `${status} response`;
    check(response.content, part);
    check(response.headers, part);
    for (const items of Object.values(response.streams ?? {})) {
      check('events' in items ? items.events : items, part);
    }
  }
}

/**
 * Finds the mistakes that show without converting any schema, which is cheap enough for a server's
 * boot. It throws for a repeated `operationId`, component name or security scheme, and gives the
 * warnings that `createDocument` would.
 */
export function checkDocument(options: DocumentOptions): void {
  const ids = new OperationIds();
  const checkName = createNameCheck();
  for (const operation of options.operations) {
    checkComponentNames(operation, checkName);
    ids.reserve(operation, operation.path);
  }
  reportWarnings(options, collectSecuritySchemes(options));
}
