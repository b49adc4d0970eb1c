import { generate } from '../schemas/typia.js';

export default {
  parse: (model) => generate('misc.createAssertClone', model),
  write(model) {
    const stringify = generate('json.createAssertStringify', model);
    return (value) => Buffer.from(stringify(value));
  },
};
