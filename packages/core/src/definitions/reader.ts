import type { Issue } from '../errors/schema-error.js';
import type { KindInfo, SchemaNode } from '../schema/node.js';
import type { NamedCode } from './definition.js';
import type { ReadCursor } from './read-cursor.js';
import type { Slot } from './slots.js';

/** The state of one `createSchema` or `selfcheck` call, apart from the mistakes. */
export interface ReadState {
  readonly code: NamedCode;
  /** Where each schema, rule and ref was written. */
  readonly cursors: Map<unknown, ReadCursor>;
  /** What `selfcheck` reports, although a schema can be built. */
  readonly warnings: Issue[];
}

/** Reads the parts of a definition, and resolves `use` among the enclosing `definitions`. */
export interface Reader {
  readonly state: ReadState;
  /** The schema for a definition, or a placeholder if it has a mistake. */
  schema(cursor: ReadCursor): SchemaNode;
  /** A function that gives the schema, once the whole definition is read. */
  deferred(cursor: ReadCursor): () => SchemaNode;
  /** What a key holds, as a constructor takes it. `kind` is the kind that an option is of. */
  slot(slot: Slot, cursor: ReadCursor, kind?: KindInfo): unknown;
}
