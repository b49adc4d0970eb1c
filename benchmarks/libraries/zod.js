import { build } from '../schemas/zod.js';

/** Zod's operations on the schemas that `buildSchema` makes, compiled or not. */
export function zodOperations(buildSchema) {
  return {
    parse(model) {
      const schema = buildSchema(model);
      return (value) => schema.parse(value);
    },
    refuse(model) {
      const schema = buildSchema(model);
      return (value) => schema.safeParse(value).error.issues;
    },
    pathOf: (issue) => issue.path.join('/'),
    write(model) {
      const schema = buildSchema(model);
      return (value) => Buffer.from(JSON.stringify(schema.parse(value)));
    },
  };
}

export default zodOperations(build);
