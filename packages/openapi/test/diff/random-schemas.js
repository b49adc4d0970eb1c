// Random JSON Schemas, edits of them, and values near them. None of it uses Stipule.

export function createRandom(seed) {
  let state = seed;
  const next = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
  const integer = (low, high) => low + Math.floor(next() * (high - low + 1));
  const pick = (items) => items[integer(0, items.length - 1)];
  const chance = (share) => next() < share;
  const some = (items, share = 0.5) => items.filter(() => chance(share));
  return { integer, pick, chance, some };
}

const KEYS = ['a', 'b', 'c', 'd'];
const TEXTS = [
  '',
  'a',
  'b',
  'ab',
  'abc',
  'A1',
  '12',
  'abcdefg',
  'x-1',
  'ada@example.com',
  '2020-02-29',
];
const NUMBERS = [-100, -3, -1, -0.5, 0, 0.5, 1, 1.5, 2, 3, 4, 5, 6, 7, 9, 10, 12, 15, 100, 1000.25];
const SCALARS = [null, true, false, ...TEXTS, ...NUMBERS];
const PATTERNS = ['^[a-z]+$', '^[a-z0-9]*$', '^\\d+$', '^a', 'b', '^[A-Z]\\d$'];
const NODE = '#/components/schemas/Node';

/** For each type, its keywords and how to choose a setting. */
const KEYWORDS = {
  string: {
    minLength: (random) => random.integer(0, 3),
    maxLength: (random) => random.integer(2, 8),
    pattern: (random) => random.pick(PATTERNS),
    format: (random) => random.pick(['email', 'date']),
  },
  number: {
    minimum: (random) => random.integer(-3, 5),
    exclusiveMinimum: (random) => random.integer(-3, 5),
    maximum: (random) => random.pick([4, 6.5, 10, 100]),
    exclusiveMaximum: (random) => random.pick([4, 6.5, 10, 100]),
    multipleOf: (random) => random.pick([0.5, 2, 3, 6]),
  },
  array: {
    minItems: (random) => random.integer(0, 2),
    maxItems: (random) => random.integer(1, 4),
    uniqueItems: () => true,
    contains: (random) => randomSchema(random, 0),
    prefixItems: (random) => [randomSchema(random, 0), randomSchema(random, 0)],
  },
  object: {
    additionalProperties: (random) => (random.chance(0.6) ? false : randomSchema(random, 0)),
    patternProperties: (random) => ({ '^x': randomSchema(random, 0) }),
    minProperties: (random) => random.integer(1, 2),
    maxProperties: (random) => random.integer(2, 3),
    propertyNames: (random) => ({ maxLength: random.integer(1, 2) }),
    dependentRequired: () => ({ a: ['b'] }),
  },
};
KEYWORDS.integer = KEYWORDS.number;

function typed(random, type, base = {}) {
  const chosen = random.some(Object.entries(KEYWORDS[type] ?? {}), type === 'object' ? 0.1 : 0.2);
  const settings = chosen.map(([keyword, choose]) => [keyword, choose(random)]);
  const types = random.chance(0.15) ? [type, 'null'] : type;
  return { type: types, ...base, ...Object.fromEntries(settings) };
}

function randomObject(random, depth, tag) {
  const keys = random.some(KEYS);
  const properties = Object.fromEntries(keys.map((key) => [key, randomSchema(random, depth - 1)]));
  const required = random.some(keys);
  if (tag === undefined) return typed(random, 'object', { properties, required });
  return {
    type: 'object',
    properties: { t: { const: tag }, ...properties },
    required: ['t', ...required],
  };
}

export function randomSchema(random, depth) {
  const inner = () => randomSchema(random, depth - 1);
  const leaves = [
    () => typed(random, random.pick(['string', 'string', 'integer', 'number', 'boolean'])),
    () => typed(random, random.pick(['string', 'integer'])),
    () => ({ enum: [...new Set([random.pick(SCALARS), random.pick(TEXTS), random.pick(TEXTS)])] }),
  ];
  const branches = [
    ...Array(4).fill(() => randomObject(random, depth)),
    ...Array(2).fill(() => typed(random, 'array', { items: inner() })),
    () => ({ type: 'array', items: { $ref: NODE } }),
    () => ({ type: 'object', additionalProperties: inner() }),
    () => ({ anyOf: [inner(), inner()] }),
    () => ({ oneOf: [inner(), inner()] }),
    () => ({ oneOf: ['x', 'y', 'z'].map((tag) => randomObject(random, depth, tag)) }),
    () => ({ allOf: [randomObject(random, depth), randomObject(random, depth)] }),
    () => ({ ...randomSchema(random, 0), not: { enum: [random.pick(SCALARS)] } }),
    () => ({
      ...randomObject(random, depth),
      if: { required: ['a'] },
      then: { required: [random.pick(KEYS)] },
    }),
  ];
  return random.pick(depth > 0 ? [...leaves, ...branches] : leaves)();
}

function nodesOf(schema) {
  if (typeof schema !== 'object') return [];
  const { properties, patternProperties, items, additionalProperties, not, contains } = schema;
  const lists = [schema.anyOf, schema.oneOf, schema.allOf, schema.prefixItems];
  const maps = [properties, patternProperties].map((map) => Object.values(map ?? {}));
  const children = [items, additionalProperties, not, contains, ...lists, ...maps].flat();
  return [schema, ...children.flatMap(nodesOf)];
}

function replace(node, replacement) {
  for (const keyword of Object.keys(node)) delete node[keyword];
  Object.assign(node, replacement);
}

/** The edits that apply to a node. Each changes it in place. */
function editsOf(random, node) {
  const keywords = KEYWORDS[[node.type].flat()[0]];
  const members = node.anyOf ?? node.oneOf;
  const keys = Object.keys(node.properties ?? {});
  const key = random.pick(KEYS);
  const setKeyword = () => {
    const keyword = random.pick(Object.keys(keywords));
    if (keyword in node && random.chance(0.5)) delete node[keyword];
    else node[keyword] = keywords[keyword](random);
  };
  const toggleRequired = (name) => {
    const others = node.required.filter((one) => one !== name);
    node.required = node.required.includes(name) ? others : [...others, name];
  };
  return [
    () => replace(node, randomSchema(random, 1)),
    () => replace(node, { anyOf: [{ ...node }, { type: 'null' }] }),
    () => replace(node, { allOf: [{ ...node }] }),
    keywords && setKeyword,
    keywords && setKeyword,
    keywords && setKeyword,
    node.enum && (() => (node.enum = [...new Set([...node.enum, random.pick(SCALARS)])])),
    node.enum?.length > 1 && (() => node.enum.pop()),
    node.enum && (() => replace(node, { anyOf: node.enum.map((value) => ({ const: value })) })),
    members && (() => members.push(randomSchema(random, 1))),
    members && (() => members.reverse()),
    members?.length > 1 && (() => members.pop()),
    node.properties && (() => (node.properties[key] = randomSchema(random, 1))),
    keys.length > 0 && (() => toggleRequired(random.pick(keys))),
    keys.length > 0 && (() => delete node.properties[random.pick(keys)]),
  ].filter(Boolean);
}

/** A copy of a schema with one random edit. */
export function edit(random, schema) {
  const copy = structuredClone(schema);
  random.pick(editsOf(random, random.pick(nodesOf(copy))))();
  return copy;
}

/**
 * A value that is likely to pass a schema, and often only nearly does. As a real sender, it has
 * undeclared keys only where a schema speaks of them or lists no fields.
 */
export function valueNear(random, schema, root, depth = 0) {
  const near = (inner) => valueNear(random, inner, root, depth + 1);
  if (typeof schema !== 'object' || depth > 8) return random.pick(SCALARS);
  if (schema.$ref) return near(root);
  if ('const' in schema) return schema.const;
  if (schema.enum) return random.pick(schema.enum);
  if (schema.anyOf ?? schema.oneOf) return near(random.pick(schema.anyOf ?? schema.oneOf));
  if (schema.allOf) {
    const parts = schema.allOf.map(near);
    const areObjects = parts.every((part) => part?.constructor === Object);
    return areObjects ? Object.assign({}, ...parts) : parts[0];
  }
  switch (random.pick([schema.type].flat())) {
    case 'string':
      return random.pick(TEXTS);
    case 'integer':
    case 'number':
      return random.pick(NUMBERS);
    case 'boolean':
      return random.chance(0.5);
    case 'array':
      return Array.from({ length: random.integer(0, depth > 3 ? 1 : 5) }, (_, index) =>
        near(schema.prefixItems?.[index] ?? schema.items),
      );
    case 'object': {
      const { properties, required = [], additionalProperties, patternProperties } = schema;
      const isOpen = !properties || additionalProperties !== undefined || patternProperties;
      const others = isOpen ? random.some([...KEYS, 'x', 'xyz', 'other'], 0.15) : [];
      const keys = [...others, ...random.some(Object.keys(properties ?? {})), ...required];
      const schemaOf = (key) =>
        properties?.[key] ??
        ((key[0] === 'x' && patternProperties?.['^x']) || additionalProperties);
      return Object.fromEntries(keys.map((key) => [key, near(schemaOf(key))]));
    }
    default:
      return null;
  }
}
