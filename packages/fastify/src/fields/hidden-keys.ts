/* Inside a sensitive value, the keys that the client chose are as secret as the value itself. */
import type { Path } from '@stipule/core';
import { quoteName } from '../errors/http-error.js';
import { isIndex, parseName, shapesUnder } from './brackets.js';
import type { FieldPlan } from './fields.js';
import type { ValueShape } from './value-shape.js';

const HIDDEN = '[hidden]';

/** A copy of a path into a part, without those keys. */
export function hideKeys(path: Readonly<Path>, part: ValueShape): Path {
  let holders = [part];
  let isSecret = false;
  return path.map((key) => {
    const name = String(key);
    isSecret ||= holders.some(({ traits }) => traits.isSensitive);
    const isDeclared = holders.some(
      ({ named, isList }) => named.has(name) || (isList && isIndex(name)),
    );
    holders = shapesUnder(holders, name);
    return isSecret && !isDeclared ? HIDDEN : key;
  });
}

/** The name of a form's field or of a part, quoted for a message. */
export function quoteField(name: string, plan: FieldPlan): string {
  // Malformed brackets give no path, and so stand for one unknown key.
  const { base, keys = [name] } = parseName(name, plan);
  const shown = hideKeys([base, ...keys], plan.shape);
  const firstHidden = shown.indexOf(HIDDEN);
  if (firstHidden === -1) return quoteName(name);
  return quoteName(firstHidden === 0 ? HIDDEN : base + HIDDEN);
}
