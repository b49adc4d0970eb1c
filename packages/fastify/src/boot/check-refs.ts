// A ref that leads nowhere sets no bound. The context of a route's validation is `{ request }`, so
// each `$request.…` ref can be followed at boot.
import { reflection, StipuleError, type Validator } from '@stipule/core';
import { contextRefsOf } from '@stipule/core/internal';
import type { FastifyInstance } from 'fastify';
import type { RouteContract } from '../contract/contract.js';
import type { Part } from '../schemas/problem.js';

type ContextRef = ReturnType<typeof contextRefsOf>[number];

/** The parts by their names on a request, in the order in which they are validated. */
const PARTS_BY_MEMBER = new Map<string, Part>([
  ['params', 'params'],
  ['query', 'querystring'],
  ['headers', 'headers'],
  ['cookies', 'cookies'],
  ['body', 'body'],
]);
const ORDER = [...PARTS_BY_MEMBER.values()];

/** The members that Fastify sets on each request, and not on their prototype. */
const OWN_MEMBERS = ['id', 'raw', 'log'];

/** Throws for a ref in one part of a request whose target will not be there, or not be validated. */
export function checkContextRefs(
  schema: Validator,
  part: Part,
  { contract, server }: { contract: RouteContract; server: FastifyInstance },
): void {
  for (const ref of contextRefsOf(schema)) {
    const [root, member = ''] = ref.keys;
    const target = PARTS_BY_MEMBER.get(member);
    if (root !== 'request') {
      throw unknownRef(ref, "A route's context has only the request. Start with $request.");
    } else if (target !== undefined) {
      checkRefToPart(ref, target, part, contract);
    } else if (member === 'principal' && contract.security !== undefined) {
      if (!contract.security.isOptional || !ref.isRequired) continue;
      throw unknownRef(ref, 'The route takes anonymous callers. Test the principal with when().');
    } else if (!OWN_MEMBERS.includes(member) && !server.hasRequestDecorator(member)) {
      throw unknownRef(
        ref,
        `During validation, a request has no "${member}". Name params, query, headers or cookies, ` +
          'the principal of a route with auth, or a member from decorateRequest().',
      );
    }
  }
}

function checkRefToPart(ref: ContextRef, target: Part, from: Part, { parts }: RouteContract): void {
  if (target === 'body' || ORDER.indexOf(target) >= ORDER.indexOf(from)) {
    throw unknownRef(
      ref,
      `Parts are validated in the order ${ORDER.join(', ')}, and a ref sees only earlier ones. ` +
        "For a field of the same part, write ref('name').",
    );
  }
  const declared = parts[target];
  if (declared?.kind !== 'stipule') {
    throw unknownRef(ref, `The route has no Stipule schema for ${target}. Declare the field.`);
  }
  const { schema } = declared;
  // A transform of the whole part may give its output other keys.
  if (reflection.getLayers(schema).some((one) => reflection.getOptions(one).transforms)) return;
  const [name, ...inner] = ref.keys.slice(2);
  if (name === undefined) return;
  if (target !== 'headers') return ref.verifyAgainst(schema, [name, ...inner]);
  if (name !== name.toLowerCase()) throw unknownRef(ref, "Write a header's name in lower case.");
  const names = reflection.getFields(schema).map(([declaredName]) => declaredName);
  ref.verifyAgainst(schema, [names.find((one) => one.toLowerCase() === name) ?? name, ...inner]);
}

function unknownRef({ path }: ContextRef, reason: string): StipuleError {
  return new StipuleError('STIPULE_UNKNOWN_REF', `The ref "${path}" leads nowhere. ${reason}`);
}
