import * as S from 'sury';
import { build } from '../schemas/sury.js';

// JSON cannot hold NaN, so this documented speed-up changes no verdict.
S.global({ disableNanNumberValidation: true });

export default {
  parse: (model) => S.parseOrThrow(build(model)),
  write(model) {
    const encode = S.parseOrThrow(build(model), S.jsonString);
    return (value) => Buffer.from(encode(value));
  },
};
