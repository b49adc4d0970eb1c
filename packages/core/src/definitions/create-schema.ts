import { findRefMistakes } from '../analysis/verify-refs.js';
import type { FieldUse } from '../analysis/refs.js';
import type { Issue } from '../errors/schema-error.js';
import { StipuleError } from '../errors/stipule-error.js';
import type { SchemaNode } from '../schema/node.js';
import { whileLoadingDefinition } from '../schema/stored.js';
import { counted } from '../schema/wording.js';
import type { Validator } from '../types/validator.js';
import { toValidator } from '../validator/validator.js';
import { DefinitionError, type NamedCode } from './definition.js';
import { verifyNamedCode } from './named-code.js';
import { ReadCursor, outcomeOf } from './read-cursor.js';
import type { ReadState } from './reader.js';
import { DefinitionReader } from './definition-reader.js';

interface Outcome extends ReadState {
  readonly root: ReadCursor;
  readonly node: SchemaNode;
}

function read(owner: string, definition: unknown, code: NamedCode): Outcome {
  verifyNamedCode(owner, code);
  const state: ReadState = { code, cursors: new Map(), warnings: [] };
  const root = ReadCursor.root(definition);
  const node = whileLoadingDefinition(() => new DefinitionReader(state).schema(root));
  return { ...state, root, node };
}

/**
 * Builds a schema from a definition, or throws a `DefinitionError` with its mistakes. Nothing
 * checks that `Output`, if you give it, is the type that the definition describes.
 *
 * @example
 * const Port = createSchema<number>({ type: 'integer', min: 1024, max: 65535 });
 */
export function createSchema<Output = unknown>(
  definition: unknown,
  code: NamedCode = {},
): Validator<Output> {
  const { root, node } = read('createSchema', definition, code);
  const { mistakes } = root;
  if (mistakes.length > 0) {
    const headline = `The definition has ${counted(mistakes.length, 'mistake')}:`;
    throw new DefinitionError('STIPULE_INVALID_DEFINITION', headline, mistakes);
  }
  return toValidator<Output>(node);
}

/**
 * Every mistake in a definition, with its path there: those that `createSchema` throws for, and
 * those that would only show in use, such as a ref to no field.
 *
 * @example
 * selfcheck({ schema: 'strnig' }); // one issue, which suggests "string"
 */
export function selfcheck(definition: unknown, code: NamedCode = {}): Issue[] {
  const outcome = read('selfcheck', definition, code);
  return [...outcome.root.mistakes, ...outcome.warnings, ...refIssues(outcome)];
}

function refIssues(outcome: Outcome): Issue[] {
  const found = outcomeOf(() => findRefMistakes(outcome.node));
  if (found instanceof StipuleError) return [outcome.root.issue('invalid', found.message)];
  const issues = found
    // A definition of one field is meant to go into an object, whose fields it cannot know.
    .filter(({ use }) => use.from.length > 0)
    .map(({ use, error }): Issue => {
      const code = error.code === 'STIPULE_CIRCULAR_REF' ? 'circularRef' : 'unknownRef';
      return { path: pathOf(use, outcome), code, message: error.message, params: {} };
    });
  // A ref is met again in each variant that conditions make of its schema.
  return [...new Map(issues.map((issue) => [JSON.stringify(issue), issue])).values()];
}

function pathOf({ ref, holder }: FieldUse, { cursors }: Outcome): Issue['path'] {
  const written = cursors.get(ref);
  if (written) return written.path;
  const path = cursors.get(holder)?.path;
  const key = ref.path ?? '';
  const index = holder.options.conditions?.findIndex(({ when }) => Object.hasOwn(when, key)) ?? -1;
  return path && index >= 0 ? [...path, 'conditions', index, 'when', key] : (path ?? []);
}
