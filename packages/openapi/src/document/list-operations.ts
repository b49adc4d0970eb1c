import { StipuleError } from '@stipule/core';
import { capitalize } from '@stipule/core/internal';
import { NamePool } from '../json-schema/names.js';
import type { DocumentOptions, Webhook, Webhooks } from './types.js';

/** An operation with its path, its webhook's name or its callback's URL expression. */
export type LocatedOperation = readonly [operation: Webhook, path: string];

/** How messages name an operation: `GET /users/{id}`. */
export function labelOf(operation: Webhook, path: string): string {
  return `${operation.method.toUpperCase()} ${path}`;
}

/** Says what is wrong with a webhook or callback that has no method; undefined if it has one. */
export function describeMissingMethod([operation, path]: LocatedOperation): string | undefined {
  if (typeof operation?.method === 'string') return undefined;
  return (
    `The webhook or callback "${path}" needs a method. Write it as ` +
    "{ method: 'post', body: { content: { 'application/json': schema } } }."
  );
}

/** The operations of each webhook, or of each URL expression of a callback. */
export function listWebhooks(webhooks: Webhooks = {}): [path: string, operations: Webhook[]][] {
  return Object.entries(webhooks).map(([path, entry]) => [path, [entry].flat()]);
}

/** Every operation of a document, with its webhooks and callbacks. */
export function listOperations({ operations, webhooks }: DocumentOptions): LocatedOperation[] {
  const found: LocatedOperation[] = [];
  const add = (operation: Webhook, path: string): void => {
    found.push([operation, path]);
    if (operation?.callbacks) Object.values(operation.callbacks).forEach(addAll);
  };
  const addAll = (group: Webhooks | undefined): void => {
    for (const [path, list] of listWebhooks(group)) list.forEach((each) => add(each, path));
  };
  for (const operation of operations) add(operation, operation.path);
  addAll(webhooks);
  return found;
}

const WORD = /[\p{L}\p{N}]+/gu;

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
