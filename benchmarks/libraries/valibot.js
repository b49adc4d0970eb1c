import * as v from 'valibot';
import { build } from '../schemas/valibot.js';

export default {
  parse: (model) => v.parser(build(model), { abortEarly: true }),
  refuse(model) {
    const parse = v.safeParser(build(model));
    return (value) => parse(value).issues;
  },
  pathOf: (issue) => issue.path.map(({ key }) => key).join('/'),
};
