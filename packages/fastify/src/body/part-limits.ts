import { reflection, type Validator } from '@stipule/core';
import type { ValueShape } from '../fields/value-shape.js';
import { isUpload, uploadOptionsOf } from '../schemas/upload.js';
import type { Limits } from '../settings.js';

/** The limits on the files under one field's name. */
interface FileLimits {
  readonly size: number;
  /** The `maxLength` of a list of files. */
  readonly count: number | undefined;
}

/** The limits of one multipart body. */
export interface PartLimits {
  /** By the name of each field that takes files. */
  readonly named: ReadonlyMap<string, FileLimits>;
  /** The bytes of a file under any other name. */
  readonly unnamedSize: number;
  /** The bytes of a file whose `upload()` has no `maxSize`. */
  readonly fileSize: number;
  readonly files: number;
  readonly fields: number;
  /** The bytes of all text fields together. */
  readonly textSize: number;
  /** The bytes of the whole body. */
  readonly totalSize: number;
}

/** The bytes allowed for the boundary and the headers of one part. */
const PART_OVERHEAD = 1024;

/** Combines the limits of a schema's uploads with those of the plugin, the app and the route. */
export function partLimitsOf(
  shape: ValueShape,
  limits: Limits,
  bodyLimits: { readonly app: number; readonly route: number | undefined },
): PartLimits {
  const named = new Map<string, FileLimits>();
  for (const [name, field] of shape.named) {
    const fileLimits = fileLimitsOf(field, limits);
    if (fileLimits !== undefined) named.set(name, fileLimits);
  }
  const unnamedSize =
    (shape.unnamed && fileLimitsOf(shape.unnamed, limits)?.size) ?? limits.fileSize;
  const declaredFiles = [...named.values()].reduce((sum, { count }) => sum + (count ?? 1), 0);
  const files = Math.max(limits.files, declaredFiles);
  const largest = Math.max(unnamedSize, ...[...named.values()].map(({ size }) => size));
  const textSize = bodyLimits.route ?? bodyLimits.app;
  return {
    named,
    unnamedSize,
    fileSize: limits.fileSize,
    files,
    fields: limits.fields,
    textSize,
    totalSize:
      bodyLimits.route ?? files * largest + textSize + (files + limits.fields) * PART_OVERHEAD,
  };
}

/** The largest file that one of these uploads takes. */
export function largestOf(uploads: readonly Validator[], fileSize: number): number {
  return Math.max(...uploads.map((one) => uploadOptionsOf(one).maxSize ?? fileSize));
}

function fileLimitsOf(field: ValueShape, limits: Limits): FileLimits | undefined {
  const uploads: Validator[] = [];
  for (const schema of field.schemas) {
    reflection.walkValue(schema, (one) => void (isUpload(one) && uploads.push(one)));
  }
  if (uploads.length === 0) return undefined;
  const lists = field.concrete.filter((one) => reflection.getLayout(one) === 'array');
  // A list of objects may have several files in each item.
  const holdsFiles = field.items.every((item) => !item.isContainer);
  const count = Math.max(0, ...lists.map(maxLengthOf)) * (holdsFiles ? 1 : filesIn(field, uploads));
  return {
    size: largestOf(uploads, limits.fileSize),
    count: count > 0 && Number.isFinite(count) ? count : undefined,
  };
}

/** The most files in one item of a list of objects; infinite unless each is a field of the item. */
function filesIn(list: ValueShape, uploads: readonly Validator[]): number {
  const fields = list.items.flatMap((item) => [...item.named.values()]);
  const direct = fields.filter((field) => field.concrete.some(isUpload));
  return direct.length === uploads.length ? direct.length : Infinity;
}

function maxLengthOf(list: Validator): number {
  const { maxLength } = reflection.getOptions<{ maxLength?: unknown }>(list);
  return typeof maxLength === 'number' ? maxLength : Infinity;
}
