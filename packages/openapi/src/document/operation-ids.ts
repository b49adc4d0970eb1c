import { StipuleError } from '@stipule/core';
import { NamePool } from '../json-schema/names.js';
import type { Webhook, Webhooks } from './types.js';

function capitalize(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}

/** How errors name an operation. */
export function labelOf(operation: Webhook, place: string): string {
  return `${operation.method.toUpperCase()} ${place}`;
}

/** The operations of each webhook, or of each expression of a callback. */
export function listWebhooks(webhooks: Webhooks = {}): [place: string, operations: Webhook[]][] {
  return Object.entries(webhooks).map(([place, operations]) => [place, [operations].flat()]);
}

/** Keeps the `operationId`s of a document apart. */
export class OperationIds {
  readonly #pool = new NamePool();
  readonly #users = new Map<string, string>();

  /** Takes the ids that an operation and its callbacks state, before any is derived. */
  reserve(operation: Webhook, place: string): void {
    const { operationId } = operation;
    const label = labelOf(operation, place);
    if (operationId !== undefined) {
      if (!this.#pool.claim(operationId)) {
        throw new StipuleError(
          'STIPULE_OPENAPI_DUPLICATE_OPERATION_ID',
          `${this.#users.get(operationId)} and ${label} both have the operationId "${operationId}". ` +
            'Rename one, or leave it out to have one derived.',
        );
      }
      this.#users.set(operationId, label);
    }
    for (const callback of Object.values(operation.callbacks ?? {})) this.reserveAll(callback);
  }

  /** Takes the ids that webhooks state. */
  reserveAll(webhooks: Webhooks | undefined): void {
    for (const [place, operations] of listWebhooks(webhooks)) {
      for (const operation of operations) this.reserve(operation, place);
    }
  }

  /** The stated id, or else one like `getUsersById` for `GET /users/{id}`. */
  idOf(operation: Webhook, place: string): string {
    if (operation.operationId !== undefined) return operation.operationId;
    const words = place.replaceAll('{', ' by ').match(/[\p{L}\p{N}]+/gu) ?? ['root'];
    return this.#pool.derive(operation.method.toLowerCase() + words.map(capitalize).join(''));
  }
}
