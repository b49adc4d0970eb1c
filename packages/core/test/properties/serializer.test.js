import { deepStrictEqual, equal } from 'node:assert/strict';
import { SchemaError } from '@stipule/core';
import fc from 'fast-check';
import t from 'tap';
import { toJson } from '../support/modes.js';
import { Plan, plans, schemaOf } from '../support/plans.js';
import { forEachSample, rolls } from '../support/samples.js';
import { holds } from '../support/seeded.js';
import { serializersOf } from '../support/writers.js';

const uses = (plan, ...parts) => parts.every((part) => part.test(fc.stringify(plan)));

function callsIn(part) {
  if (part === null || typeof part !== 'object') return [];
  return [...(part instanceof Plan ? [part] : []), ...Object.values(part).flatMap(callsIn)];
}

/** The serializer refuses such a schema, whatever the value. */
function lacksBranch({ name, args: [parts] }) {
  return name === 'conditional' && !(parts.then && parts.else);
}

function passesUnchecked(call) {
  const {
    name,
    args: [first, ...options],
  } = call;
  if (lacksBranch(call)) return true;
  if (name === 'allOf' && first.length > 1 && uses(first, /default:/)) return true;
  return options.concat(first).some((option) => option?.base !== undefined);
}

/** Whether validation can give an output that the steps which judge it in writing never saw. */
function hasUncheckedOutput(plan) {
  return (
    callsIn(plan).some(passesUnchecked) ||
    uses(plan, /raw:/, /conditions:|conditional\(|ref\(|unique:/)
  );
}

/** Whether writing may filter or fill an output: it is raw, or another member takes it too. */
function mayBeReshaped(plan) {
  const overlaps = /any\(|unknown|mixed\(|noneOf\(|record\(|boxed\(|patterns:|default:/;
  return uses(plan, /raw:|conditional\(/) || uses(plan, /union\(/, overlaps);
}

/** An untyped output can hold NaN or an invalid date, which the serializer refuses. */
function losesInJson(value) {
  if (typeof value === 'number' || value instanceof Date) return !Number.isFinite(Number(value));
  return typeof value === 'object' && value !== null && Object.values(value).some(losesInJson);
}

function forEachOutput(plan, numbers, inspect) {
  fc.pre(!hasUncheckedOutput(plan));
  const schema = schemaOf(plan);
  return forEachSample(plan, numbers, (input) => {
    const result = schema.check(input);
    if (!result.ok || losesInJson(result.value)) return;
    for (const write of serializersOf(schema)) inspect(write, result.value);
  });
}

holds(t, 'every output is accepted', 300, [plans, rolls], (plan, numbers) =>
  forEachOutput(plan, numbers, (write, output) => {
    const json = write.text(output);
    deepStrictEqual(write(output), Buffer.from(json));
    if (json !== '') equal(JSON.stringify(JSON.parse(json)), json);
  }),
);

holds(t, 'an output is written as JSON.stringify does', 300, [plans, rolls], (plan, numbers) => {
  fc.pre(!mayBeReshaped(plan));
  return forEachOutput(plan, numbers, (write, output) => {
    // A tuple leaves out its trailing absent items, where JSON has null.
    const trim = (json) => (uses(plan, /tuple\(/) ? json.replace(/(?:,?null)+]/g, ']') : json);
    equal(trim(write.text(output)), trim(toJson(output)));
  });
});

function outcomeOf(write, value) {
  let issues;
  const json = write.text(value, { onIssues: (found) => (issues = found) });
  if (json !== '') equal(JSON.stringify(JSON.parse(json)), json);
  try {
    equal(write.text(value), json);
    equal(issues, undefined);
  } catch (error) {
    if (!(error instanceof SchemaError)) throw error;
    deepStrictEqual(issues, error.issues);
  }
  return { json, issues };
}

holds(
  t,
  'any other value is written, or refused, alike by both methods',
  250,
  [plans, rolls],
  (plan, numbers) => {
    fc.pre(!callsIn(plan).some(lacksBranch));
    const [first, second] = serializersOf(schemaOf(plan));
    return forEachSample(plan, numbers, (value) =>
      deepStrictEqual(outcomeOf(second, value), outcomeOf(first, value)),
    );
  },
);
