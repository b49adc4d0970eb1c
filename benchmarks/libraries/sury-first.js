import * as S from 'sury';
import { build } from '../schemas/sury.js';

export default {
  stopsAtFirstIssue: true,
  refuse(model) {
    const parse = S.parseAsResult(build(model));
    return (value) => [parse(value).error];
  },
  pathOf: (error) => error.path.join('/'),
};
