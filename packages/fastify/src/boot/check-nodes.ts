import { reflection, StipuleError, type Validator } from '@stipule/core';
import { getOpenAPI } from '@stipule/openapi';
import { invalidRoute } from '../errors/mistakes.js';
import { binaryTypeOf, empty, isEmpty } from '../schemas/raw-bodies.js';
import { streamOf } from '../schemas/stream.js';
import { isUpload } from '../schemas/upload.js';

/** The module of the kinds that this package defines: uploads, raw bodies and streams. */
const HTTP_MODULE = reflection.getValidatorModule(empty());

/** In a large model, the path to a field can have thousands of keys. */
const LONGEST_PATH = 120;

/** A quick search that spares nearly every route the walk, which also works out the fields' names. */
const needsCheck = reflection.createSearch((node) => {
  const { readOnly, writeOnly } = getOpenAPI(node);
  return (
    readOnly === true || writeOnly === true || isHttpKind(node) || !reflection.hasJsonForm(node)
  );
});

/** Checks every schema inside those of an app's routes. One that routes share is entered once. */
export class NodeChecker {
  readonly #inRequests = new Set<Validator>();
  readonly #inMultipart = new Set<Validator>();
  readonly #inResponses = new Set<Validator>();

  /** Throws for what no request can or should send. */
  checkRequest(schema: Validator, isMultipart: boolean): void {
    if (!needsCheck(schema) || binaryTypeOf(schema) !== undefined) return;
    const visit = (node: Validator, name: string): void => {
      if (isHttpKind(node)) checkHttpKindInRequest(node, name, isMultipart);
      if (name !== '' && getOpenAPI(node).readOnly === true && !reflection.acceptsAbsent(node)) {
        throw new StipuleError(
          'STIPULE_READ_ONLY_IN_REQUEST',
          `${subject(name)} is readOnly, yet required here. ${omitRemedy(name)}`,
        );
      }
    };
    reflection.walkValue(schema, visit, isMultipart ? this.#inMultipart : this.#inRequests);
  }

  /** Throws for what no response can or should carry. */
  checkResponse(schema: Validator): void {
    if (needsCheck(schema)) reflection.walkValue(schema, checkResponseNode, this.#inResponses);
  }
}

function checkHttpKindInRequest(node: Validator, name: string, isMultipart: boolean): void {
  if (isWholeBody(node)) {
    throw invalidRoute(
      `${subject(name)} is binary() or empty(), which stand only for a whole body or response. ` +
        'Use upload() for a file, or bytes() for base64.',
    );
  }
  if (streamOf(node) !== undefined) {
    throw invalidRoute(
      `${subject(name)} is events() or jsonLines(), which stand only for a response.`,
    );
  }
  if (!isMultipart && isUpload(node)) {
    throw new StipuleError(
      'STIPULE_NOT_TEXT',
      `${subject(name)} is an upload(), which only a multipart body can carry. ` +
        'Write body: multipart(nested({ ... })).',
    );
  }
}

function checkResponseNode(node: Validator, name: string): void {
  if (getOpenAPI(node).writeOnly === true) {
    throw new StipuleError(
      'STIPULE_WRITE_ONLY_IN_RESPONSE',
      `${subject(name)} is writeOnly, yet it would be sent. ${omitRemedy(name)}`,
    );
  }
  if (!reflection.hasJsonForm(node) || (isHttpKind(node) && isNeverJson(node))) {
    const kind = streamOf(node) ? 'a stream' : `${reflection.getValidatorName(node)}()`;
    throw new StipuleError(
      'STIPULE_RESPONSE_NOT_WRITABLE',
      `${subject(name)} is ${kind}, which has no form in JSON. Describe it with nested() or ` +
        'codec(); binary(), empty(), events() and jsonLines() stand only for a whole response.',
    );
  }
}

function isHttpKind(node: Validator): boolean {
  return reflection.getValidatorModule(node) === HTTP_MODULE;
}

function isNeverJson(node: Validator): boolean {
  return isUpload(node) || isWholeBody(node) || streamOf(node) !== undefined;
}

function isWholeBody(node: Validator): boolean {
  return binaryTypeOf(node) !== undefined || isEmpty(node);
}

/** `name` is the dotted path of a field, and empty for the root. */
function subject(name: string): string {
  if (name === '') return 'The schema';
  return name.length > LONGEST_PATH ? `"…${name.slice(-LONGEST_PATH)}"` : `"${name}"`;
}

function omitRemedy(name: string): string {
  return `Leave it out with omit(schema, ['${name.slice(name.lastIndexOf('.') + 1)}']).`;
}
