import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import { tagOf } from '../schemas/translate.js';

function withDiscriminators(model) {
  return JSON.parse(JSON.stringify(model), (_, schema) =>
    schema?.oneOf ? { ...schema, discriminator: { propertyName: tagOf(schema) } } : schema,
  );
}

function compile(model, options) {
  const ajv = new Ajv({ discriminator: true, ...options });
  return addFormats(ajv, { mode: 'fast' }).compile(withDiscriminators(model));
}

export default {
  parse(model, { hasUndeclaredKeys }) {
    const validate = compile(model, { removeAdditional: hasUndeclaredKeys && 'all' });
    return (value) => {
      if (!validate(value)) throw new Ajv.ValidationError(validate.errors);
      return value;
    };
  },
  refuse(model) {
    const validate = compile(model, { allErrors: true });
    return (value) => (validate(value) ? [] : validate.errors);
  },
  pathOf: (error) => error.instancePath.slice(1),
};
