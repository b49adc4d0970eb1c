import { js } from '../../compiler/code.js';
import type { Constraint, Kind } from '../../compiler/kind.js';
import type { TextForm } from '../../schema/node.js';
import type { OptionSpecs } from '../../schema/option-specs.js';
import { expectation } from '../../schema/wording.js';
import { explainedIssue, type NearMiss, nearMiss, spoiledInTransit } from './near-miss.js';
import { TEXT_KIND, type TextNode } from './text-kind.js';

/** The facts about a rejected text that change its message. */
export interface RefusalContext {
  /** The text came from a query, a form or the like. */
  readonly coerces: boolean;
  /** The message must give nothing of the text away. */
  readonly isSecret: boolean;
}

/** A grammar for strings, such as that of email addresses. */
export interface TextFormat {
  /** For the issue's `params`: JSON Schema's name for the format. */
  readonly name: string;
  /** In words: "an email address". */
  readonly expected: string;
  readonly test: (text: string) => boolean;
  /** The same grammar for JSON Schema. By default, the format of that name. */
  readonly forms?: readonly TextForm[];
  /** Names the cause, where a refused string almost passes. */
  readonly explain?: (text: string, context: RefusalContext) => NearMiss | undefined;
}

interface FormatKindParts<Options> {
  readonly module: string;
  readonly name: string;
  /** Its options beyond those of a string. */
  readonly options?: OptionSpecs;
  readonly canonical?: Kind['canonical'];
  readonly formatOf: (options: Readonly<Options>) => TextFormat;
}

/** The constraint that a string has a format. */
export function formatConstraint({ name, expected, test, explain }: TextFormat): Constraint {
  const general = expectation('format', name, `must be ${expected}`);
  const causeOf = (text: string, context: RefusalContext): NearMiss | undefined => {
    const trimmed = text.trim();
    if (trimmed !== text && test(trimmed)) return nearMiss(expected, 'whiteSpace', 'trim');
    const own = explain?.(text, context);
    return own ?? (context.coerces ? spoiledInTransit(expected, text, test) : undefined);
  };
  return {
    ...general,
    violated: (step) => js`!${test}(${step.value})`,
    issue(step) {
      const context = { coerces: step.coerces, isSecret: step.site.secret === true };
      return explainedIssue(step, general, (text) => causeOf(String(text), context));
    },
  };
}

/** A kind that is a string with a format, which its options may choose. */
export function formatKind<Options = unknown>(
  parts: FormatKindParts<Options>,
): Kind<TextNode<undefined, Options>> {
  const { module, name, options, canonical, formatOf } = parts;
  return {
    ...TEXT_KIND,
    module,
    name,
    canonical,
    options: { ...options, ...TEXT_KIND.options },
    expected: (node) => formatOf(node.options).expected,
    textForms(node) {
      const format = formatOf(node.options);
      return format.forms ?? [{ format: format.name }];
    },
    refusesText: (text, node) => !formatOf(node.options).test(text),
    constraints: (node) => [
      formatConstraint(formatOf(node.options)),
      ...TEXT_KIND.constraints(node),
    ],
  };
}
