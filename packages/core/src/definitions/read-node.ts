import { appliesTo } from '../compiler/emit-tests.js';
import { StipuleError } from '../errors/stipule-error.js';
import { preview } from '../reports/preview.js';
import type { SchemaNode } from '../schema/node.js';
import { compiledSchema } from '../validator/validator.js';
import { type Dictionary, mapProperties } from '../values/objects.js';
import { LEFT_TO_MEMBERS } from './definition.js';
import {
  type KindSyntax,
  canonicalKindName,
  findSyntax,
  kindNames,
  writtenKindName,
} from './kind-syntax.js';
import { type DefinitionKeys, type ReadCursor, outcomeOf, take } from './read-cursor.js';
import { readOptions } from './read-options.js';
import type { Reader } from './reader.js';
import { KIND_KEYS } from './slots.js';
import { type Implied, TYPE_FORM_KEYS, readTypeForm } from './type-form.js';

/** Reads a definition whose kind is named by `schema`, by `type`, or not at all. */
export function readNode(
  cursor: ReadCursor,
  fields: DefinitionKeys,
  reader: Reader,
): SchemaNode | undefined {
  const typed = take(fields, 'type');
  const named = typed ?? take(fields, 'schema');
  const name = named ? readKindName(named) : impliedKindName(fields);
  const syntax = name === undefined ? undefined : findSyntax(name);
  if (name === undefined || syntax === undefined) return undefined;

  const implied = typed ? readTypeForm(name, fields, reader) : readSchemaForm(name, fields);
  const bare = readStructure(cursor, fields, { name, syntax, implied }, reader);
  const advice = (key: string): string | undefined => {
    if (!named) return 'Without "schema" or "type", a definition is of that kind. Name another.';
    return TYPE_FORM_KEYS.includes(key) && !typed
      ? 'It goes with "type", not "schema".'
      : undefined;
  };
  const formKeys = typed ? TYPE_FORM_KEYS : named ? [] : KIND_KEYS;
  const otherKeys = [...Object.keys(syntax.parts), ...formKeys, 'definitions'];
  const options = readOptions(fields, { kind: bare.kind, otherKeys, advice }, reader);
  return withOptions(bare, implied.complete(options), cursor, fields, reader);
}

/** Applies a definition's options to a schema. An invalid option is reported and left out. */
export function withOptions(
  bare: SchemaNode,
  options: Dictionary,
  cursor: ReadCursor,
  fields: DefinitionKeys,
  { state }: Reader,
): SchemaNode {
  // `sensitive` goes first, so that no error shows a setting of such a schema.
  const secrecy =
    (options.sensitive ?? options.writeOnly) === true ? { sensitive: true } : undefined;
  const build = (entries: readonly [string, unknown][]): SchemaNode | StipuleError =>
    outcomeOf(() => compiledSchema(bare).with(secrecy, Object.fromEntries(entries)));
  let entries = Object.entries(options);
  let node = build(entries);
  while (node instanceof StipuleError) {
    // To locate the mistake, find the last option whose removal changes or removes the error.
    const { message } = node;
    const all = entries;
    const culprit = all.findLast((entry) => {
      const result = build(all.filter((other) => other !== entry));
      return !(result instanceof StipuleError) || result.message !== message;
    });
    ((culprit && fields.get(culprit[0])) ?? cursor).report('invalid', message);
    if (culprit === undefined) return bare;
    entries = all.filter((entry) => entry !== culprit);
    node = build(entries);
  }
  for (const rule of node.options.tests ?? []) {
    const written = state.cursors.get(rule);
    if (written === undefined || node.kind.members || appliesTo(rule, node)) continue;
    const kind = writtenKindName(node.kind.name);
    const message = `The rule "${rule.name}" does not apply to "${kind}", and would be skipped.`;
    state.warnings.push(written.issue('skippedRule', message));
  }
  return node;
}

/** A misspelt name is read as the nearest one, so that the mistakes inside are found too. */
function readKindName(cursor: ReadCursor): string | undefined {
  const { value } = cursor;
  if (typeof value !== 'string') return cursor.expect('the name of a kind, such as "string"');
  const message = `There is no kind ${preview(value)}.`;
  const name = findSyntax(value)
    ? value
    : cursor.reportUnknown('unknownKind', message, value, kindNames());
  return name && canonicalKindName(name);
}

function impliedKindName(fields: DefinitionKeys): string {
  if (fields.has('shape')) return 'nested';
  return fields.has('of') ? 'list' : 'mixed';
}

/** A value is optional unless it is required, and an object with no shape keeps its keys. */
function readSchemaForm(kind: string, fields: DefinitionKeys): Implied {
  const defers = fields.get('optional')?.value === LEFT_TO_MEMBERS;
  if (defers) fields.delete('optional');
  const isShapeless = kind === 'nested' && fields.get('shape')?.value === undefined;
  return {
    parts: {},
    complete: (options) => ({
      ...(isShapeless && { unknownKeys: 'keep' }),
      ...(!defers && (options.optional ?? options.required) === undefined
        ? { ...options, required: undefined, optional: true }
        : options),
    }),
  };
}

interface Form {
  readonly name: string;
  readonly syntax: KindSyntax;
  readonly implied: Implied;
}

function readStructure(
  cursor: ReadCursor,
  fields: DefinitionKeys,
  form: Form,
  reader: Reader,
): SchemaNode {
  const { name, syntax, implied } = form;
  const written: ReadCursor[] = [];
  const parts = mapProperties(syntax.parts, (part, key) => {
    const given = take(fields, key);
    if (given === undefined) {
      if (key in implied.parts || part.whenAbsent === 'nothing') return implied.parts[key];
      if (part.whenAbsent === undefined) {
        cursor.report('missing', `"${writtenKindName(name)}" needs "${key}".`, { key });
      }
      return part.placeholder();
    }
    written.push(given);
    const read = (): unknown => reader.slot(part.slot, given);
    // A schema with a mistake inside is still built, since refs may name its other fields.
    if (part.slot !== 'data' && part.slot !== 'pattern') return read() ?? part.placeholder();
    const found = given.ifValid(read);
    return found.length > 0 ? found[0] : part.placeholder();
  });
  // Cast: each constructor checks its arguments, and gives a schema.
  const make = syntax.make as (parts: Dictionary) => SchemaNode;
  const [only = cursor, another] = written;
  const node = (another ? cursor : only).attempt(() => make(parts));
  return node ?? make(mapProperties(syntax.parts, (part) => part.placeholder()));
}
