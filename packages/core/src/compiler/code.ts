import { StipuleError } from '../errors/stipule-error.js';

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
function identifier(name: string): Code {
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

// The parameters of generated functions. All other variables get their names from the builder.

/** The function's input. */
export const VALUE = identifier('value');

/** The `Run`, with the call's options and its failures so far. The fast path has none. */
export const RUN = identifier('run');

/** The `Scope` of the nearest enclosing object whose fields a ref can read. */
export const SCOPE = identifier('scope');

/** In the `write` task, the index in the output buffer where the next byte goes. */
export const POSITION = identifier('position');

/** In a function for some fields of a wide object, the object that takes their outputs. */
export const TARGET = identifier('target');

let functionCount = 0;

/** Collects the source of one generated function, and the values that it refers to. */
export class FunctionBuilder {
  /** How many schemas have been generated into this function. */
  size = 0;
  /** Whether the code refers to `RUN`, or calls a function that does. */
  needsRun = false;
  #source = '';
  readonly #bindings = new Map<unknown, string>();
  #nameCount = 0;

  emit(statement: Code): void {
    this.#source += `${this.#render(statement)}\n`;
  }

  /** Emits `head { … }`, with whatever `body` emits between the braces. */
  block(head: Code, body: () => void): void {
    this.#source += `${this.#render(head)} {\n`;
    body();
    this.#source += '}\n';
  }

  /** A name that nothing else in the function has. */
  name(): Code {
    return identifier(`v${this.#nameCount++}`);
  }

  /** Declares a variable. */
  variable(initial: Code = js`undefined`): Code {
    const name = `v${this.#nameCount++}`;
    this.#source += `let ${name} = ${this.#render(initial)};\n`;
    return identifier(name);
  }

  /** Compiles the statements as the body of a function with these parameters. */
  build(parameters: readonly Code[], isAsync = false): unknown {
    const names = parameters.map(({ texts }) => texts[0]).join(', ');
    const declaration = `${isAsync ? 'async ' : ''}function (${names}) {\n${this.#source}}`;
    // V8 shares type feedback between equal sources, so the number keeps each schema's apart.
    const source = `'use strict'; // ${functionCount++}\nreturn (${declaration});`;
    // Generated code may keep a step, and so this builder, whose source is a tree of many pieces.
    this.#source = '';
    return evaluate([...this.#bindings.values()].join(), source)(...this.#bindings.keys());
  }

  #render(code: Code): string {
    if (code === RUN) this.needsRun = true;
    const { texts, values } = code;
    let source = texts[0] ?? '';
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      source += value instanceof Code ? this.#render(value) : this.#renderValue(value);
      source += texts[index + 1];
    }
    return source;
  }

  #renderValue(value: unknown): string {
    if (typeof value === 'number') return value < 0 ? `(${value})` : `${value}`;
    if (typeof value === 'boolean' || value === null || value === undefined) return `${value}`;
    let name = this.#bindings.get(value);
    if (name === undefined) {
      name = `c${this.#bindings.size}`;
      this.#bindings.set(value, name);
    }
    return name;
  }
}

function evaluate(parameters: string, source: string): (...bound: unknown[]) => unknown {
  try {
    // eslint-disable-next-line @typescript-eslint/no-implied-eval -- this is where code is compiled
    return new Function(parameters, source) as (...bound: unknown[]) => unknown;
  } catch (cause) {
    if (!(cause instanceof EvalError)) throw cause;
    throw new StipuleError(
      'STIPULE_NO_CODE_GENERATION',
      'Stipule compiles schemas with `new Function`, which is turned off here. Allow ' +
        "'unsafe-eval' in the content security policy, or run Node without " +
        '--disallow-code-generation-from-strings.',
      { cause },
    );
  }
}
