// What may stand inside the schema of a request or a response.
import { reflection, StipuleError, type Validator } from '@stipule/core';
import { checkDirection } from '@stipule/openapi/internal';
import { invalidRoute, withErrorContext } from '../errors.js';
import { binaryTypeOf, isEmpty, isUpload } from './bodies.js';
import { streamOf } from './stream.js';

/** In a large model, the path to a field can have thousands of keys. */
const LONGEST_PATH = 120;

/** These options of any kind decide whether it may stand in a request or a response. */
interface Marks {
  readonly readOnly?: boolean;
  readonly writeOnly?: boolean;
  readonly replace?: unknown;
  readonly transforms?: readonly { readonly name?: string }[];
}

/** A quick search that spares nearly every route the walk, which also works out the fields' names. */
const needsCheck = reflection.createSearch(
  (node) => isHttpKind(node) || isAdapted(node) || !reflection.hasJsonForm(node) || mayMask(node),
);

/** Checks every schema inside those of an app's routes. One that routes share is entered once. */
export class NodeChecker {
  readonly #inRequests = new Set<Validator>();
  readonly #inMultipart = new Set<Validator>();
  readonly #inResponses = new Set<Validator>();

  /** Throws for what no request can send. */
  checkRequest(schema: Validator, isMultipart: boolean): void {
    if (binaryTypeOf(schema) !== undefined) return;
    const entered = isMultipart ? this.#inMultipart : this.#inRequests;
    checkNodes(schema, 'readOnly', entered, (node, name) => {
      if (isAdapted(node)) checkDirection(node, 'input');
      if (isHttpKind(node)) checkHttpKindInRequest(node, name, isMultipart);
    });
  }

  /** Throws for what no response can or should carry. */
  checkResponse(schema: Validator): void {
    checkNodes(schema, 'writeOnly', this.#inResponses, checkResponseNode);
  }
}

/** Checks each node of a schema, but for the fields that do not travel in this direction. */
function checkNodes(
  schema: Validator,
  leftOut: 'readOnly' | 'writeOnly',
  entered: Set<Validator>,
  check: (node: Validator, name: string) => void,
): void {
  if (isMarked(schema, leftOut)) {
    throw invalidRoute(
      `The whole schema is ${leftOut}, so nothing is left of it. Mark its fields.`,
    );
  }
  if (!needsCheck(schema)) return;
  // The walk does not go into a schema that counts as entered.
  const visit = (node: Validator, name: string): unknown =>
    isMarked(node, leftOut) ? entered.add(node) : check(node, name);
  reflection.walkValue(schema, visit, entered);
}

/** Whether the schema, or one that it stands for, has this option. */
export function isMarked(schema: Validator, option: 'readOnly' | 'writeOnly'): boolean {
  return reflection.getLayers(schema).some((layer) => reflection.getOptions<Marks>(layer)[option]);
}

/** Whether the schema rewrites a value in a way that its author may count on to hide something. */
function mayMask(node: Validator): boolean {
  const { replace, transforms } = reflection.getOptions<Marks>(node);
  const isFreeForm = ({ name = 'replace' }: { name?: string }): boolean => name === 'replace';
  return replace !== undefined || transforms?.some(isFreeForm) === true;
}

function checkHttpKindInRequest(node: Validator, name: string, isMultipart: boolean): void {
  if (!isUpload(node)) {
    const kinds = streamOf(node) ? 'events() or jsonLines()' : 'binary() or empty()';
    throw invalidRoute(
      `${subject(name)} is ${kinds}, which stand only for a whole body or response. ` +
        'Use upload() for a file, or bytes() for base64.',
    );
  }
  if (isMultipart) return;
  throw new StipuleError(
    'STIPULE_NOT_TEXT',
    `${subject(name)} is an upload(), which only a multipart body can carry. ` +
      'Write body: multipart(nested({ ... })).',
  );
}

function checkResponseNode(node: Validator, name: string): void {
  if (isAdapted(node)) withErrorContext(subject(name), () => checkDirection(node, 'output'));
  if (mayMask(node)) {
    throw new StipuleError(
      'STIPULE_RESPONSE_NOT_WRITABLE',
      `${subject(name)} has a transform or a replace, which does not run on a response. Use ` +
        'codec(schema, { decode, encode }), or give the response a schema without it.',
    );
  }
  if (!reflection.hasJsonForm(node) || isHttpKind(node)) {
    const kind = streamOf(node) ? 'a stream' : `${reflection.getValidatorName(node)}()`;
    throw new StipuleError(
      'STIPULE_RESPONSE_NOT_WRITABLE',
      `${subject(name)} is ${kind}, which has no form in JSON. Describe it with nested() or ` +
        'codec(); binary(), empty(), events() and jsonLines() stand only for a whole response.',
    );
  }
}

function isAdapted(node: Validator): boolean {
  return reflection.isValidator(node, 'imported.fromStandardSchema');
}

function isHttpKind(node: Validator): boolean {
  return isUpload(node) || isEmpty(node) || (binaryTypeOf(node) ?? streamOf(node)) !== undefined;
}

/** `name` is the dotted path of a field, and empty for the root. */
function subject(name: string): string {
  if (name === '') return 'The schema';
  return name.length > LONGEST_PATH ? `"…${name.slice(-LONGEST_PATH)}"` : `"${name}"`;
}
