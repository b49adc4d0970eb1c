import { build } from '../schemas/arktype.js';

function parser(model, { hasUndeclaredKeys }) {
  const schema = hasUndeclaredKeys ? build(model).onDeepUndeclaredKey('delete') : build(model);
  return (value) => schema.assert(value);
}

export default {
  parse: parser,
  refuse(model) {
    const schema = build(model);
    return (value) => [...schema(value)];
  },
  pathOf: (error) => [...error.path].join('/'),
  write(model, task) {
    const parse = parser(model, task);
    return (value) => Buffer.from(JSON.stringify(parse(value)));
  },
};
