/* JSON in a request: a whole body, a line of one, or a field. */
import { reflection, type Validator } from '@stipule/core';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import secureJson from 'secure-json-parse';
import { malformed } from '../errors.js';
import { explainJsonMistake } from './json-mistakes.js';
import { isValues, type Values } from './pairs.js';
import { Shape } from './plan.js';

/** Reads the text of a body, or throws the error that answers the request. */
type ReadText = (text: string, request: FastifyRequest) => unknown;

type Poisoning = Required<Pick<secureJson.ParseOptions, 'protoAction' | 'constructorAction'>>;

/** What the app does with `__proto__` and `constructor.prototype`, as secure-json-parse takes it. */
export function poisoningOptionsOf({ initialConfig }: FastifyInstance): Poisoning {
  const { onProtoPoisoning = 'error', onConstructorPoisoning = 'error' } = initialConfig;
  return { protoAction: onProtoPoisoning, constructorAction: onConstructorPoisoning };
}

/** Returns a function that parses JSON as Fastify does, and keeps the digits of a `bigint()`. */
function createParser(server: FastifyInstance, schema?: Validator): (text: string) => unknown {
  const options = poisoningOptionsOf(server);
  const shape = schema && reflection.someSchema(schema, isExactInteger) && Shape.of(schema);
  return (text) => {
    // Without these words or an escape, no key can reach a prototype. This is the quicker search.
    const isSuspect = /__proto__|prototype/.test(text) || text.includes('\\u00');
    // That parser also drops a byte-order mark, which each of several joined files may have.
    const isPlain = !isSuspect && !text.startsWith('\uFEFF');
    const value: unknown = isPlain ? JSON.parse(text) : secureJson.parse(text, null, options);
    return shape ? restoreExactIntegers(value, text, shape) : value;
  };
}

function isExactInteger(schema: Validator): boolean {
  return (
    reflection.getAcceptedTypes(schema).includes('bigint') &&
    reflection.getMembers(schema) === undefined &&
    !reflection.acceptsUnsafeNumbers(schema)
  );
}

export function createJsonReader(server: FastifyInstance, schema?: Validator): ReadText {
  const parse = createParser(server, schema);
  const { protoAction, constructorAction } = poisoningOptionsOf(server);
  const parseAsFastify = server.getDefaultJsonParser(protoAction, constructorAction);
  return (text, request) => {
    try {
      return parse(text);
    } catch {
      let refusal = malformed('');
      // Error handlers know Fastify's own error, which its parser gives before it returns.
      void parseAsFastify(request, text, (error) => {
        if (error !== null && !(error instanceof SyntaxError)) refusal = error;
      });
      const message = `The body is not valid JSON. ${explainJsonMistake(text, 1)}`.trimEnd();
      throw Object.assign(refusal, { message });
    }
  };
}

/** Reads one JSON value from each line that is not blank. */
export function createLinesReader(server: FastifyInstance, schema: Validator): ReadText {
  const parse = createParser(server, schema);
  return (text) => {
    const items: unknown[] = [];
    for (const [index, line] of text.split('\n').entries()) {
      try {
        if (line.trim() !== '') items.push(parse(line));
      } catch {
        const cause = explainJsonMistake(line, index + 1);
        throw malformed(`Line ${index + 1} must hold one whole JSON value. ${cause}`.trimEnd());
      }
    }
    return items;
  };
}

/** The integers that a double cannot hold have at least 16 digits. */
const LONG_NUMBER = /(?:^|[\s:,[])-?\d{16}/;
/** Matches such an integer, and every string, so that the digits in a string are passed over. */
const STRING_OR_LONG_INTEGER = /"[^"\\]*(?:\\.[^"\\]*)*"|(?<![\d.eE+-])-?\d{16,}(?![\d.eE])/g;

/**
 * `JSON.parse` rounds an integer past 2^53. Wherever the schema has `bigint()`, this puts the exact
 * value from the text in its place. It changes `parsed`, and returns it unless it is the number.
 */
export function restoreExactIntegers(parsed: unknown, text: string, shape: Shape): unknown {
  if (!LONG_NUMBER.test(text)) return parsed;
  try {
    const quoted = text.replace(STRING_OR_LONG_INTEGER, (one) =>
      one[0] === '"' ? one : `"${one}"`,
    );
    return restore(parsed, JSON.parse(quoted), shape);
  } catch {
    // A value that nests too deep to be valid overflows the stack.
    return parsed;
  }
}

/** `digits` is the same JSON value, with a string in place of each long integer. */
function restore(value: unknown, digits: unknown, shape: Shape | undefined): unknown {
  if (shape === undefined) return value;
  if (typeof value === 'number' && typeof digits === 'string') {
    if (Number.isSafeInteger(value) || !shape.traits.needsExactIntegers) return value;
    // Past 308 digits it is left to `bigint()`, which reads text and limits its length.
    return Number.isFinite(value) ? BigInt(digits) : digits;
  }
  if (!Array.isArray(value) && !isValues(value)) return value;
  // Cast: a list can be read by its keys too, and both values come from one text.
  const [holder, source] = [value, digits] as [Values, Values];
  for (const key of Object.keys(holder)) {
    const inner = Array.isArray(value) ? shape.item(Number(key)) : shape.field(key);
    holder[key] = restore(holder[key], source[key], inner);
  }
  return value;
}
