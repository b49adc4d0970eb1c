/* Bodies of JSON and of JSON Lines. */
import { reflection, type Validator } from '@stipule/core';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import secureJson from 'secure-json-parse';
import { malformed } from '../errors.js';
import { restoreExactIntegers } from '../fields/exact-integers.js';
import { Shape } from '../fields/plan.js';
import { poisoningOptionsOf } from '../fields/step.js';

/** Reads the text of a body, or throws the error that answers the request. */
export type ReadText = (text: string, request: FastifyRequest) => unknown;

/** Returns a function that parses JSON as Fastify does, and keeps the digits of a `bigint()`. */
function createParser(server: FastifyInstance, schema?: Validator): (text: string) => unknown {
  const options = poisoningOptionsOf(server);
  const shape = schema && reflection.someSchema(schema, isExactInteger) && Shape.of(schema);
  return (text) => {
    // Without these words or an escape, no key can reach a prototype. This is the quicker search.
    const isSuspect = /__proto__|prototype/.test(text) || text.includes('\\u00');
    const value: unknown = isSuspect ? secureJson.parse(text, null, options) : JSON.parse(text);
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
    } catch (cause) {
      let refusal = malformed('');
      // Error handlers know Fastify's own error, which its parser gives before it returns.
      void parseAsFastify(request, text, (error) => {
        if (error !== null && !(error instanceof SyntaxError)) refusal = error;
      });
      throw Object.assign(refusal, { message: `The body is not valid JSON. ${reasonOf(cause)}` });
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
      } catch (cause) {
        throw malformed(`Line ${index + 1} must hold one whole JSON value. ${reasonOf(cause)}`);
      }
    }
    return items;
  };
}

/** The parser's message up to where it quotes the text, which may hold a secret. */
function reasonOf(error: unknown): string {
  const message = error instanceof Error ? error.message : '';
  return `${message.replace(/(?:, )?(?:\.\.\.)?".*/s, '') || 'It holds a word that JSON does not have'}.`;
}
