import { execFileSync } from 'node:child_process';
import { nodeOfVersion } from '../scripts/lib/platforms.js';
import { readArguments, usage } from './lib/arguments.js';
import { HEADLINE_NODE, nodeVersions } from './lib/nodes.js';
import { parts } from './parts/index.js';
import { publish } from './report/publish.js';
import { detailsOf, summaryOf } from './report/tables.js';

async function benchmarkOn(major, { runs, nodes, settings, verify }) {
  const node = await nodeOfVersion(nodeVersions[major]);
  const version = execFileSync(node, ['--print', 'process.versions.node']).toString().trim();
  const isRepeat = major !== HEADLINE_NODE && nodes.includes(HEADLINE_NODE);
  const results = {};
  for (const { part, names } of runs) {
    if (isRepeat && parts[part].onHeadlineNodeOnly) continue;
    results[part] = await parts[part].run(names, { ...settings, node });
    if (verify) console.log(`Verified ${part}: ${names.join(', ')}`);
    else console.log(`${detailsOf([{ version, results: { [part]: results[part] } }])}\n`);
  }
  return { version, results };
}

async function benchmark(request) {
  const runs = [];
  for (const major of request.nodes) runs.push(await benchmarkOn(major, request));
  if (!request.verify) console.log(summaryOf(runs));
  if (request.write) await publish(runs);
}

let request;
try {
  request = readArguments(process.argv.slice(2));
} catch (error) {
  console.error(`${error.message}\n\n${usage}`);
  process.exit(2);
}

if (request.help) console.log(usage);
else await benchmark(request);
