import { serializer } from 'stipule/core';
import { build } from '../schemas/stipule.js';

export default {
  parse(model) {
    const schema = build(model);
    return (value) => schema.validate(value);
  },
  refuse(model) {
    const schema = build(model);
    return (value) => schema.check(value).issues;
  },
  pathOf: (issue) => issue.path.join('/'),
  // The way of a response: hooks get a string, which the socket encodes.
  write(model) {
    const { text } = serializer(build(model));
    return (value) => Buffer.from(text(value));
  },
};
