import { Compile } from 'typebox/compile';
import { build } from '../schemas/typebox.js';

export default {
  parse(model, { hasUndeclaredKeys }) {
    const validator = Compile(build(model));
    return hasUndeclaredKeys
      ? (value) => validator.Clean(validator.Parse(value))
      : (value) => validator.Parse(value);
  },
  refuse(model) {
    const validator = Compile(build(model));
    return (value) => validator.Errors(value);
  },
  pathOf: (error) => error.instancePath.slice(1),
};
