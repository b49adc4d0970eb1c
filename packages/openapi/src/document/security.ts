import { StipuleError } from '@stipule/core';
import { toJson } from '../json-schema/json-value.js';
import { isObject, mapValues } from '../json-schema/keywords.js';
import { labelOf } from './list-operations.js';
import type { DocumentOptions, SecurityRequirement } from './types.js';

/** Security Scheme Objects by name. */
export type SecuritySchemes = Readonly<Record<string, object>>;

/** Equal for two schemes that a client uses in the same way. */
function identityOf(scheme: object): string {
  // Cast: any object can be read by a key.
  const { type, in: location, name, scheme: word } = scheme as Record<string, unknown>;
  return JSON.stringify([type, location, name, word]).toLowerCase();
}

/**
 * The schemes of `components`, and those that the operations bring. An entry of `components` may
 * add to an operation's scheme of the same name, but may not contradict it.
 */
export function collectSecuritySchemes(options: DocumentOptions): SecuritySchemes {
  const schemes = new Map<string, object>(
    Object.entries(options.components?.securitySchemes ?? {}),
  );
  const merged = new Set<object>();
  for (const operation of options.operations) {
    for (const [name, scheme] of Object.entries(operation.securitySchemes ?? {})) {
      const earlier = schemes.get(name);
      if (merged.has(scheme) && earlier !== undefined) continue;
      if (earlier !== undefined && identityOf(earlier) !== identityOf(scheme)) {
        throw new StipuleError(
          'STIPULE_OPENAPI_DUPLICATE_NAME',
          `${labelOf(operation, operation.path)} uses the security scheme "${name}", and the ` +
            `document has a different one of that name: ${JSON.stringify(toJson(earlier))}. ` +
            'Rename one, or remove it from components.securitySchemes.',
        );
      }
      schemes.set(name, { ...scheme, ...earlier });
      merged.add(scheme);
    }
  }
  return Object.fromEntries(schemes);
}

/** In OpenAPI 3.0, only OAuth 2 and OpenID Connect may list scopes in a requirement. */
function forbidsScopes(name: string, schemes: SecuritySchemes): boolean {
  const scheme = schemes[name];
  return isObject(scheme) && ['http', 'apiKey'].includes(String(scheme.type));
}

/** Sentences for the scopes that `withoutRoles` removes. */
export function describeRoles(
  requirements: readonly SecurityRequirement[] = [],
  schemes: SecuritySchemes,
): string[] {
  const sentences = requirements.flatMap((requirement) =>
    Object.entries(requirement)
      .filter(([name, scopes]) => scopes.length > 0 && forbidsScopes(name, schemes))
      .map(([name, scopes]) => `With \`${name}\`, these scopes are needed: ${scopes.join(', ')}.`),
  );
  return [...new Set(sentences)];
}

/** Requirements as OpenAPI 3.0 allows them: without scopes on HTTP and API-key schemes. */
export function withoutRoles(
  requirements: readonly SecurityRequirement[],
  schemes: SecuritySchemes,
): SecurityRequirement[] {
  const distinct = new Map<string, SecurityRequirement>();
  for (const requirement of requirements) {
    const kept = mapValues(requirement, (scopes, name) =>
      forbidsScopes(name, schemes) ? [] : scopes,
    );
    distinct.set(JSON.stringify(kept), kept);
  }
  return [...distinct.values()];
}
