import type { Issue, Path } from '../errors/schema-error.js';
import { MAX_DEFINITION_DEPTH, DefinitionError } from './definition.js';

/** Half of the reader's limit: any level may be written as a `use`, which the reader counts too. */
const MAX_WRITTEN_DEPTH = MAX_DEFINITION_DEPTH / 2;

/** The error for a schema with these parts, which JSON cannot hold. */
export function notData(parts: Issue[]): DefinitionError {
  const headline = 'The schema cannot be written as a definition:';
  return new DefinitionError('STIPULE_NOT_DATA', headline, parts);
}

/** Points into a definition that is being written, and collects the parts that JSON cannot hold. */
export class WriteCursor {
  constructor(
    readonly issues: Issue[],
    readonly path: Path = [],
  ) {}

  /** The cursor for a key. It throws past the depth limit, which also stops a circular value. */
  at(key: string | number): WriteCursor {
    const inner = new WriteCursor(this.issues, [...this.path, key]);
    if (key === '__proto__') inner.report('reservedKey', 'A definition cannot have this key.');
    if (inner.path.length < MAX_WRITTEN_DEPTH) return inner;
    inner.report('depth', `This is circular, or nests more than ${MAX_WRITTEN_DEPTH} levels deep.`);
    throw notData(this.issues);
  }

  /** Records that the part at this path cannot be written. */
  report(code: 'code' | 'reservedKey' | 'depth', message: string): null {
    this.issues.push({ path: this.path, code, message, params: {} });
    return null;
  }
}
