import type { Validator } from '@stipule/core';
import { parseName, shapesUnder, withItems } from '../fields/brackets.js';
import { fieldFor, type FieldPlan } from '../fields/fields.js';
import type { ValueShape } from '../fields/value-shape.js';
import { isUpload } from '../schemas/upload.js';

/** What the schema will do with the part of a multipart body that has some name. */
export interface PartUse {
  /** The name without its brackets. */
  readonly field: string;
  /** Whether it strips the part unseen. */
  readonly isDropped: boolean;
  /** Whether a file there can reach the handler. */
  readonly takesFile: boolean;
  /** Whether a schema describes it, and that takes no file. */
  readonly isText: boolean;
  readonly uploads: readonly Validator[];
}

/** Follows a part's name into the schema, before any of its content has come. */
export function partUseOf(
  name: string,
  plan: FieldPlan,
  maxDepth: number,
  strict: boolean,
): PartUse {
  const { base: field, keys } = parseName(name, plan);
  const unused = { field, isDropped: false, takesFile: false, isText: false, uploads: [] };
  if (keys === undefined || keys.length > maxDepth) return unused;

  let holders: ValueShape[] = [plan.shape];
  let shapes = withItems([fieldFor(field, plan)?.shape]);
  for (const key of keys) {
    if (shapes.length === 0) break;
    holders = shapes;
    shapes = shapesUnder(holders, key);
  }
  const isKept = holders.some(({ traits }) => traits.keepsUnknownKeys);
  if (shapes.length === 0) {
    const strips = (holder: ValueShape): boolean =>
      holder.isContainer && !holder.traits.rejectsUnknownKeys;
    return { ...unused, takesFile: isKept, isDropped: !isKept && holders.every(strips) };
  }
  const isReadOnly = strict && holders.every(isOneSchema) && shapes[0]?.traits.isReadOnly === true;
  if (isReadOnly) return { ...unused, isDropped: true };
  const uploads = shapes.flatMap(({ concrete }) => concrete.filter(isUpload));
  const takesFile = shapes.some(({ traits }) => traits.takesFile);
  // Another member of a union may keep the key that this one describes.
  const isKeptElsewhere = isKept && !holders.every(isOneSchema);
  return {
    ...unused,
    takesFile: takesFile || isKeptElsewhere,
    isText: uploads.length === 0,
    uploads,
  };
}

function isOneSchema({ concrete }: ValueShape): boolean {
  return concrete.length === 1;
}
