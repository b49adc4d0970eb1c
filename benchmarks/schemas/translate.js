/** Makes the function that builds a library's schema from a data set's JSON Schema. */
export function translator(dialect) {
  function buildPresent(model) {
    if (model.oneOf) return dialect.union(model.oneOf.map(build), tagOf(model));
    if (model.const) return dialect.literal(model.const);
    if (model.enum) return dialect.enum(model.enum);
    if (model.format) return dialect.formats[model.format]();
    if (model.type === 'array') return dialect.array(build(model.items), model);
    if (model.type !== 'object') return dialect[model.type](model);
    const fields = Object.entries(model.properties).map(([key, field]) => [key, build(field)]);
    return dialect.object(Object.fromEntries(fields));
  }

  function build(model) {
    return model.nullable ? dialect.nullable(buildPresent(model)) : buildPresent(model);
  }

  return build;
}

/** The key that tells the members of a `oneOf` apart. */
export function tagOf({ oneOf: [{ properties }] }) {
  return Object.keys(properties).find((key) => properties[key].const);
}

/** The results of those of `byKeyword`'s functions whose keyword the model has. */
export function constraintsOf(model, byKeyword) {
  return Object.entries(byKeyword)
    .filter(([keyword]) => keyword in model)
    .map(([keyword, make]) => make(model[keyword]));
}
