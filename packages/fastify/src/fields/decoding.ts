import type { Path } from '@stipule/core';
import type { FastifyInstance } from 'fastify';
import type { Limits, Settings } from '../settings.js';
import type { FieldPlan } from './fields.js';
import { Refusal } from './refusal.js';
import type { SentTags } from './sent-tags.js';
import type { FieldSource } from './source.js';

type PoisoningAction = 'error' | 'remove' | 'ignore';

/** The settings of the plugin and the app that apply to named texts. */
export interface DecodeSettings {
  readonly limits: Limits;
  readonly strict: boolean;
  /** In the form that secure-json-parse takes. */
  readonly poisoning: { protoAction: PoisoningAction; constructorAction: PoisoningAction };
}

/** Gathers those settings. */
export function decodeSettingsOf(server: FastifyInstance, settings: Settings): DecodeSettings {
  const { onProtoPoisoning = 'error', onConstructorPoisoning = 'error' } = server.initialConfig;
  const poisoning = { protoAction: onProtoPoisoning, constructorAction: onConstructorPoisoning };
  return { limits: settings.limits, strict: settings.strict, poisoning };
}

/** The state of decoding one part of one request. */
export class Decoding {
  readonly refusal: Refusal;
  /** The objects, lists and strings that were parsed from JSON. */
  jsonValues: Set<unknown> | undefined;
  /** Beside JSON parts, the plain texts that unions will read. */
  plainTexts: Map<string, Readonly<Path>> | undefined;
  #nestedFields = 0;

  constructor(
    readonly plan: FieldPlan,
    readonly tags: SentTags,
    readonly source: FieldSource,
    readonly settings: DecodeSettings,
  ) {
    this.refusal = new Refusal(plan.shape);
  }

  /** Whether this text came in a part of the field that was labelled as JSON. */
  isJsonPart(field: string, text: string): boolean {
    return this.source.jsonTexts?.get(field)?.has(text) === true;
  }

  /** Notes that a value came as JSON, and returns it. */
  addJson(value: unknown): unknown {
    (this.jsonValues ??= new Set()).add(value);
    return value;
  }

  /** Counts one value that lies `depth` levels inside a field. False if it is past a limit. */
  countNested(field: string, depth: number): boolean {
    const { limits } = this.settings;
    if (depth > limits.depth) {
      const params = { depth: limits.depth };
      this.refusal.add([field], 'depth', `must be nested at most ${limits.depth} deep`, params);
      return false;
    }
    if (++this.#nestedFields === limits.fields + 1) {
      const expectation = `must not take the request past ${limits.fields} nested fields`;
      this.refusal.add([field], 'fields', expectation, { fields: limits.fields });
    }
    return this.#nestedFields <= limits.fields;
  }
}
