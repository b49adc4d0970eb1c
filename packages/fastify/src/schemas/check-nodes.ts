// What may stand inside the schema of a request or a response.
import { reflection, StipuleError, type Validator } from '@stipule/core';
import { needsWholeCheck, toNode } from '@stipule/core/internal';
import { checkDirection } from '@stipule/openapi/internal';
import { invalidRoute, withErrorContext } from '../errors.js';
import { binaryTypeOf, isUpload } from './bodies.js';

/** In a large model, the path to a field can have thousands of keys. */
const LONGEST_PATH = 120;

/** These options of any kind decide whether it may stand in a request or a response. */
interface Marks {
  readonly readOnly?: boolean;
  readonly writeOnly?: boolean;
  readonly replace?: unknown;
  readonly transforms?: readonly { readonly name?: string }[];
}

type Place = 'request' | 'multipart' | 'response';

const HTTP_KINDS = new Set(['http.binary', 'http.empty', 'http.stream', 'http.upload']);
const ADAPTED_KIND = 'imported.fromStandardSchema';

function isSpecial(node: Validator): boolean {
  const id = reflection.getValidatorId(node);
  return (
    HTTP_KINDS.has(id) || id === ADAPTED_KIND || !reflection.hasJsonForm(node) || mayMask(node)
  );
}

const holdsSpecial = reflection.createSearch(isSpecial);

/** One search, which spares most schemas core's checks of a whole schema and `checkNodes` too. */
export const needsChecks = reflection.createSearch(
  (node) => isSpecial(node) || needsWholeCheck(toNode(node, 'check')),
);

/** A schema that routes share is entered once for each place. */
const entered = new Map<Place, WeakSet<Validator>>();

/** Throws for what cannot travel in this place. It skips the fields that go only the other way. */
export function checkNodes(schema: Validator, place: Place): void {
  if (place !== 'response' && binaryTypeOf(schema) !== undefined) return;
  const leftOut = place === 'response' ? 'writeOnly' : 'readOnly';
  if (isMarked(schema, leftOut)) {
    throw invalidRoute(
      `The whole schema is ${leftOut}, so nothing is left of it. Mark its fields.`,
    );
  }
  if (!holdsSpecial(schema)) return;
  const passed = entered.get(place) ?? new WeakSet();
  // A walk that throws has not checked all that it has entered, so its set is not kept.
  entered.delete(place);
  const visit = (node: Validator, name: string): void => {
    if (isMarked(node, leftOut)) passed.add(node);
    else if (place === 'response') checkResponseNode(node, name);
    else checkRequestNode(node, name, place);
  };
  reflection.walkValue(schema, visit, passed);
  entered.set(place, passed);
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

function checkRequestNode(node: Validator, name: string, place: Place): void {
  const id = reflection.getValidatorId(node);
  if (id === ADAPTED_KIND) checkDirection(node, 'input');
  if (!HTTP_KINDS.has(id)) return;
  if (!isUpload(node)) {
    const kinds = id === 'http.stream' ? 'events() or jsonLines()' : 'binary() or empty()';
    throw invalidRoute(
      `${subject(name)} is ${kinds}, which stand only for a whole body or response. ` +
        'Use upload() for a file, or bytes() for base64.',
    );
  }
  if (place === 'multipart') return;
  throw new StipuleError(
    'STIPULE_NOT_TEXT',
    `${subject(name)} is a file, which only a multipart body can carry. ` +
      'Write body: multipart(schema).',
  );
}

function checkResponseNode(node: Validator, name: string): void {
  const id = reflection.getValidatorId(node);
  if (id === ADAPTED_KIND) withErrorContext(subject(name), () => checkDirection(node, 'output'));
  if (mayMask(node)) {
    throw new StipuleError(
      'STIPULE_RESPONSE_NOT_WRITABLE',
      `${subject(name)} has a transform or a replace, which does not run on a response. Use ` +
        'codec(schema, { decode, encode }), or give the response a schema without it.',
    );
  }
  if (!reflection.hasJsonForm(node) || HTTP_KINDS.has(id)) {
    const kind = id === 'http.stream' ? 'a stream' : `${reflection.getValidatorName(node)}()`;
    throw new StipuleError(
      'STIPULE_RESPONSE_NOT_WRITABLE',
      `${subject(name)} is ${id === 'http.upload' ? 'a file' : kind}, which has no form in JSON. Give it a schema that has one, or ` +
        'a codec; binary(), empty(), events() and jsonLines() stand only for a whole response.',
    );
  }
}

/** `name` is the dotted path of a field, and empty for the root. */
function subject(name: string): string {
  if (name === '') return 'The schema';
  return name.length > LONGEST_PATH ? `"…${name.slice(-LONGEST_PATH)}"` : `"${name}"`;
}
