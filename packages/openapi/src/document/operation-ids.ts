import { StipuleError } from '@stipule/core';
import { NamePool } from '../json-schema/names.js';
import { labelOf } from './list-operations.js';
import type { Webhook } from './types.js';

const WORD = /[\p{L}\p{N}]+/gu;

function capitalize(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}

/** Keeps the `operationId`s of a document unique. */
export class OperationIds {
  readonly #pool = new NamePool();
  readonly #users = new Map<string, string>();

  /** Takes the id that an operation declares. Call it for all of them before `idOf`. */
  reserve(operation: Webhook, path: string): void {
    const { operationId } = operation;
    if (operationId === undefined) return;
    const label = labelOf(operation, path);
    if (!this.#pool.claim(operationId)) {
      throw new StipuleError(
        'STIPULE_OPENAPI_DUPLICATE_OPERATION_ID',
        `${this.#users.get(operationId)} and ${label} both have the operationId "${operationId}". ` +
          'Rename one, or leave it out to have one derived.',
      );
    }
    this.#users.set(operationId, label);
  }

  /** The declared id, or else one like `getUsersById` for `GET /users/{id}`. */
  idOf(operation: Webhook, path: string): string {
    if (operation.operationId !== undefined) return operation.operationId;
    const words = path.replaceAll('{', ' by ').match(WORD) ?? ['root'];
    return this.#pool.derive(operation.method.toLowerCase() + words.map(capitalize).join(''));
  }
}
