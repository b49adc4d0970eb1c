import { reflection, type Validator } from '@stipule/core';
import type { Limits } from '../settings.js';
import {
  childrenOf,
  formsOf,
  isListForm,
  propertiesOf,
  unnamedFieldsOf,
} from '../schemas/shape.js';
import { isUpload, uploadOptionsOf } from '../schemas/upload.js';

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
  /** The names of the fields that take no file. */
  readonly textNames: ReadonlySet<string>;
  readonly files: number;
  readonly fields: number;
  /** The bytes of all text fields together. */
  readonly textSize: number;
  /** The bytes of the whole body. */
  readonly totalSize: number;
}

/** Room for the boundary and the headers of one part. */
const PART_OVERHEAD = 1024;

/** Combines the limits of a schema's uploads with those of the plugin, the app and the route. */
export function partLimitsOf(
  schema: Validator,
  limits: Limits,
  bodyLimits: { readonly app: number; readonly route: number | undefined },
): PartLimits {
  const properties = propertiesOf(schema);
  const named = new Map<string, FileLimits>();
  const textNames = new Set<string>();
  for (const [name] of properties) {
    const variants = properties.flatMap(([other, field]) => (other === name ? [field] : []));
    const fileLimits = fileLimitsOf(variants, limits);
    if (fileLimits === undefined) textNames.add(name);
    else named.set(name, fileLimits);
  }
  const unnamedSize = fileLimitsOf(unnamedFieldsOf(schema), limits)?.size ?? limits.fileSize;
  const declaredFiles = [...named.values()].reduce((sum, { count }) => sum + (count ?? 1), 0);
  const files = Math.max(limits.files, declaredFiles);
  const largest = Math.max(unnamedSize, ...[...named.values()].map(({ size }) => size));
  const textSize = bodyLimits.route ?? bodyLimits.app;
  return {
    named,
    unnamedSize,
    textNames,
    files,
    fields: limits.fields,
    textSize,
    totalSize:
      bodyLimits.route ?? files * largest + textSize + (files + limits.fields) * PART_OVERHEAD,
  };
}

function fileLimitsOf(variants: readonly Validator[], limits: Limits): FileLimits | undefined {
  const uploads = variants.flatMap((variant) => uploadsIn(variant, new Set()));
  if (uploads.length === 0) return undefined;
  const lengths = variants.flatMap((variant) => formsOf(variant).filter(isListForm).map(lengthOf));
  const count = Math.max(0, ...lengths);
  return {
    size: Math.max(...uploads.map((node) => uploadOptionsOf(node).maxSize ?? limits.fileSize)),
    count: count > 0 && Number.isFinite(count) ? count : undefined,
  };
}

function uploadsIn(schema: Validator, seen: Set<Validator>): Validator[] {
  return formsOf(schema, seen).flatMap((form) =>
    isUpload(form) ? [form] : childrenOf(form).flatMap(([, child]) => uploadsIn(child, seen)),
  );
}

function lengthOf(list: Validator): number {
  const { maxLength } = reflection.getOptions<{ maxLength?: unknown }>(list);
  return typeof maxLength === 'number' ? maxLength : Infinity;
}
