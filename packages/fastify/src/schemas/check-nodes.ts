// What may stand inside the schema of a request or a response.
import { reflection, StipuleError, type Validator } from '@stipule/core';
import { needsWholeCheck, toNode } from '@stipule/core/internal';
import { checkDirection } from '@stipule/openapi/internal';
import { invalidRoute, withErrorContext } from '../errors.js';
import { binaryTypeOf, isHttpKind, isUpload } from './bodies.js';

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

function isAdapted(node: Validator): boolean {
  return reflection.getValidatorId(node) === 'imported.fromStandardSchema';
}

function isSpecial(node: Validator): boolean {
  return isHttpKind(node) || isAdapted(node) || !reflection.hasJsonForm(node) || mayMask(node);
}

const holdsSpecial = reflection.createSearch(isSpecial);

/** One search, which spares most schemas core's checks of a whole schema and `checkNodes` too. */
export const needsChecks = reflection.createSearch(
  (node) => isSpecial(node) || needsWholeCheck(toNode(node, 'check')),
);

/** The same for a request, in which another library's schema is usual and seldom wrong. */
export const requestNeedsChecks = reflection.createSearch(
  (node) =>
    (isAdapted(node) ? !isReadable(node) || mayMask(node) : isSpecial(node)) ||
    needsWholeCheck(toNode(node, 'check')),
);

function isReadable(node: Validator): boolean {
  try {
    checkDirection(node, 'input');
    return true;
  } catch {
    return false;
  }
}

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
  if (isAdapted(node)) checkDirection(node, 'input');
  if (!isHttpKind(node)) return;
  if (!isUpload(node)) {
    const isStream = reflection.getValidatorName(node) === 'stream';
    const kinds = isStream ? 'events() or jsonLines()' : 'binary() or empty()';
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
  if (isAdapted(node)) withErrorContext(subject(name), () => checkDirection(node, 'output'));
  if (mayMask(node)) {
    throw new StipuleError(
      'STIPULE_RESPONSE_NOT_WRITABLE',
      `${subject(name)} has a transform or a replace, which does not run on a response. Use ` +
        'codec(schema, { decode, encode }), or give the response a schema without it.',
    );
  }
  if (!reflection.hasJsonForm(node) || isHttpKind(node)) {
    const kind = reflection.getValidatorName(node);
    const what = isUpload(node) ? 'a file' : kind === 'stream' ? 'a stream' : `${kind}()`;
    throw new StipuleError(
      'STIPULE_RESPONSE_NOT_WRITABLE',
      `${subject(name)} is ${what}, which has no form in JSON. Give it a schema that has one, or ` +
        'a codec; binary(), empty(), events() and jsonLines() stand only for a whole response.',
    );
  }
}

/** `name` is the dotted path of a field, and empty for the root. */
function subject(name: string): string {
  if (name === '') return 'The schema';
  return name.length > LONGEST_PATH ? `"…${name.slice(-LONGEST_PATH)}"` : `"${name}"`;
}
