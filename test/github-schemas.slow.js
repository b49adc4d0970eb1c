// GitHub's description of its API, as a large document that people wrote without Stipule in mind.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fromJsonSchema } from '@stipule/openapi';
import Ajv from 'ajv-draft-04';
import addFormats from 'ajv-formats';
import t from 'tap';

t.setTimeout(600_000);

const path = createRequire(import.meta.url).resolve(
  '@octokit/openapi/generated/api.github.com.json',
);
const root = JSON.parse(readFileSync(path, 'utf8'));

function resolve(object) {
  if (object.$ref === undefined) return object;
  return object.$ref
    .split('/')
    .slice(1)
    .reduce((holder, key) => holder[key], root);
}

/** Every example of a JSON body, with its schema. */
function* examples() {
  for (const operation of Object.values(root.paths).flatMap(Object.values)) {
    const messages = [operation.requestBody ?? [], ...Object.values(operation.responses ?? {})];
    for (const message of messages.flat()) {
      const { schema, examples = {} } = resolve(message).content?.['application/json'] ?? {};
      for (const [name, example] of schema ? Object.entries(examples) : []) {
        yield { name: `${operation.operationId} ${name}`, schema, value: resolve(example).value };
      }
    }
  }
}

/**
 * The schema in the form in which Ajv reads it as the importer does. `nullable` lets null in also
 * without `type` or beside `enum`, and validation ignores a `readOnly` property.
 */
function forAjv(schema) {
  if (Array.isArray(schema)) return schema.map(forAjv);
  if (typeof schema !== 'object' || schema === null) return schema;
  const { nullable, properties, required, example: _, examples: __, ...rest } = schema;
  const node = Object.fromEntries(
    Object.entries(rest).map(([name, value]) => [name, name === 'enum' ? value : forAjv(value)]),
  );
  const isRead = (key) => !properties?.[key] || !resolve(properties[key]).readOnly;
  if (required?.some(isRead)) node.required = [...new Set(required.filter(isRead))];
  for (const [key, field] of Object.entries(properties ?? {})) {
    (node.properties ??= {})[key] = isRead(key) ? forAjv(field) : {};
  }
  return nullable ? { anyOf: [node, { type: 'null' }] } : node;
}

t.test('every component imports', async (t) => {
  const components = Object.values(root.components.schemas);
  t.ok(components.length > 500);
  const accepting = components.filter((schema) => fromJsonSchema(schema, { root }).tryValidate({}));
  t.ok(accepting.length > 0 && accepting.length < components.length / 2);
});

t.test("every example gets Ajv's verdict", async (t) => {
  t.setTimeout(600_000);
  const ajv = new Ajv({ strict: false, logger: false, validateSchema: false, inlineRefs: false });
  addFormats(ajv, ['date', 'date-time', 'email', 'uri', 'uuid', 'hostname', 'ipv4', 'ipv6']);
  const schemas = Object.entries(root.components.schemas).map(([name, s]) => [name, forAjv(s)]);
  ajv.addSchema({ components: { schemas: Object.fromEntries(schemas) } }, 'github');
  const counts = { true: 0, false: 0 };
  const differing = [];
  for (const { name, schema, value } of examples()) {
    const text = JSON.stringify(forAjv(schema)).replaceAll('"#/components', '"github#/components');
    const validate = ajv.compile(JSON.parse(text));
    const verdict = validate(value);
    counts[verdict]++;
    const { ok, issues } = fromJsonSchema(schema, { root }).check(value);
    if (ok !== verdict) differing.push({ name, issue: issues?.[0] ?? validate.errors[0] });
  }
  t.strictSame(differing, []);
  t.ok(counts.true > 1000 && counts.false > 10, JSON.stringify(counts));
});
