export { between, max, min } from './built-in.js';
export { combine, negate, serial } from './combinators.js';
export { different, includes, is, not, notOneOf, oneOf, required, same } from './built-in.js';
export { oneOfType } from './built-in.js';
export { email, matches } from './built-in.js';
