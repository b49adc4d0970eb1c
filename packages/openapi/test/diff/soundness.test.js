// For a longer run: DIFF_PAIRS=20000 DIFF_SEED=2 node packages/openapi/test/diff/soundness.test.js
import { diffDocuments } from '@stipule/openapi/diff';
import addFormats from 'ajv-formats';
import Ajv2020 from 'ajv/dist/2020.js';
import t from 'tap';
import { asBody, asResponse, ref } from './documents.js';
import { createRandom, edit, randomSchema, valueNear } from './random-schemas.js';

const PAIRS = Number(process.env.DIFF_PAIRS ?? 600);
const SEED = Number(process.env.DIFF_SEED ?? 1);
const VALUES = 200;

const ajv = addFormats(new Ajv2020({ strict: false, validateSchema: false, addUsedSchema: false }));

/**
 * Ajv skips the keywords that follow `prefixItems` on a short array, and can let an empty one pass
 * `contains`. So it gets the same schema with `contains` and `uniqueItems` checked first.
 */
function forAjv(_, node) {
  if (!node?.items || !(node.contains || node.uniqueItems)) return node;
  const { contains, uniqueItems, ...rest } = node;
  return { ...rest, allOf: [{ minItems: contains ? 1 : 0, contains, uniqueItems }] };
}

function judgeOf(schema) {
  const Node = JSON.parse(JSON.stringify(schema, forAjv));
  return ajv.compile({ ...ref('Node'), components: { schemas: { Node } } });
}

t.setTimeout(PAIRS * 500);

t.test('no safe pair has a counterexample, and every example is one', async (t) => {
  const random = createRandom(SEED);
  const verdicts = { safe: 0, breaking: 0, unknown: 0 };
  const mistakes = [];
  let [examples, values] = [0, 0];

  for (let pair = 0; pair < PAIRS; pair++) {
    const old = randomSchema(random, 3);
    const current = edit(random, old);
    const isRequest = pair % 2 === 0;
    const documentOf = (Node) => (isRequest ? asBody : asResponse)(ref('Node'), { Node });
    const { verdict, changes } = diffDocuments(documentOf(old), documentOf(current));
    verdicts[verdict]++;

    const [sender, receiver] = isRequest ? [old, current] : [current, old];
    const [sends, receives] = [judgeOf(sender), judgeOf(receiver)];
    const report = (mistake, value) =>
      mistakes.push(JSON.stringify({ mistake, isRequest, old, current, value }));
    for (const change of changes.filter((one) => 'example' in one)) {
      examples++;
      if (!sends(change.example) || receives(change.example)) report('example', change.example);
    }
    for (let count = 0; verdict === 'safe' && count < VALUES; count++) {
      const value = valueNear(random, sender, sender);
      if (!sends(value)) continue;
      values++;
      if (receives(value)) continue;
      report('safe', value);
      break;
    }
  }

  t.strictSame(mistakes.slice(0, 5), []);
  t.ok(verdicts.unknown <= PAIRS * 0.05, `at least 95% are decided: ${JSON.stringify(verdicts)}`);
  t.ok(Math.min(verdicts.safe, examples) > PAIRS / 5, 'both verdicts are common');
  t.ok(values > verdicts.safe * VALUES * 0.25, 'many of the values are valid');
});
