/* The parts of a multipart body that are labelled as JSON, where no object or list is declared. */
import { reflection, type Path } from '@stipule/core';
import { withItems } from './brackets.js';
import type { Decoding } from './decoding.js';
import { restoreExactIntegers } from './exact-integers.js';
import type { ValueShape } from './value-shape.js';

/**
 * The value that a labelled part holds. It is undefined if the part is no JSON, or holds a type that
 * its field does not take: then it is read as text, as a JSON document sent for a `string()` is.
 */
export function readJsonPart(text: string, shape: ValueShape, decoding: Decoding): unknown {
  let parsed: unknown;
  try {
    parsed = JSON.parse(text);
  } catch {
    return undefined;
  }
  if (parsed === null) return null;
  const shapes = withItems([shape]);
  if (typeof parsed === 'string') {
    // Only where it could be taken for another type, as "007" could for a number.
    if (shapes.some(isMixed)) decoding.addJson(parsed);
    return parsed;
  }
  if (typeof parsed === 'object') {
    if (shape.isContainer || !shape.traits.isOpen) return undefined;
    return decoding.addJson(restoreExactIntegers(parsed, text, shape));
  }
  // The digits of a bigint are exact only in the text.
  const isExact = !shapes.some(({ traits }) => traits.needsExactIntegers);
  const type = typeof parsed === 'number' ? 'number' : 'boolean';
  const isTaken = shapes.some(({ concrete }) =>
    concrete.some((one) => reflection.getAcceptedTypes(one).includes(type)),
  );
  return isTaken && (isExact || type === 'boolean' || Number.isSafeInteger(parsed))
    ? parsed
    : undefined;
}

function isMixed({ concrete }: ValueShape): boolean {
  return concrete.length > 1;
}

/** Notes a plain text that a union will read. */
export function notePlainText(
  text: string,
  shape: ValueShape,
  path: Readonly<Path>,
  decoding: Decoding,
): void {
  if (withItems([shape]).some(isMixed)) (decoding.plainTexts ??= new Map()).set(text, path);
}

/** The schema knows a JSON string by its value, and so could not tell an equal plain text from it. */
export function refuseLookalikes({ plainTexts, jsonValues, refusal }: Decoding): void {
  for (const [text, path] of plainTexts ?? []) {
    if (!jsonValues?.has(text)) continue;
    refusal.add(path, 'json', 'must be sent as JSON too, since a JSON part holds the same string');
  }
}
