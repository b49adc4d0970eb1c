/** A piece of generated code: source text, with values between its parts. */
export class Code {
  constructor(
    readonly texts: readonly string[],
    readonly values: readonly unknown[],
  ) {}
}

const NO_VALUES: readonly unknown[] = [];

/**
 * Builds code. Other code is inserted, numbers and booleans become literals, and every other value
 * is bound by reference, so that no text of a user's can become source.
 */
export function js(template: TemplateStringsArray, ...values: readonly unknown[]): Code {
  return new Code(template, values);
}

/** A variable or a label that the compiler has named. */
export function identifier(name: string): Code {
  return new Code([name], NO_VALUES);
}

/** A property name, as a string literal. */
export function quote(key: string): Code {
  return new Code([JSON.stringify(key)], NO_VALUES);
}

/** Pieces of code with a separator between them. */
export function join(pieces: readonly Code[], separator: Code): Code {
  const values: Code[] = [];
  for (const piece of pieces) {
    if (values.length > 0) values.push(separator);
    values.push(piece);
  }
  return new Code(new Array<string>(values.length + 1).fill(''), values);
}

/** A test that one of the conditions holds. */
export function either(conditions: readonly Code[]): Code {
  return conditions.length === 0 ? js`false` : js`(${join(conditions, js` || `)})`;
}
