import { StipuleError } from '../errors/stipule-error.js';
import { Code, identifier, js } from './code.js';
import { RUN } from './names.js';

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
