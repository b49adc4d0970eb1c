import build from 'fast-json-stringify';

export default {
  checksNoConstraints: true,
  write(model) {
    const stringify = build(model);
    return (value) => Buffer.from(stringify(value));
  },
};
