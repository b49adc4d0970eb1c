// Runs the tests again on each maintained Node, on the newest TypeScript, and on the oldest and the next Fastify.
import { buildAll } from './lib/build.js';
import {
  currentNode,
  currentTsc,
  installApart,
  nodeOfVersion,
  platformVersions,
} from './lib/platforms.js';
import { fail } from './lib/process.js';
import { findTests, runTests, runTypeTests } from './lib/testing.js';

const swapFastify = new URL('./lib/swap-fastify.js', import.meta.url);

async function testOnFastify(version, node) {
  const env = {
    SWAPPED_FASTIFY: await installApart('fastify', version),
    NODE_OPTIONS: `--import=${swapFastify}`,
  };
  await runTests(findTests('test', ['packages/fastify']), { node, env });
}

function onNode(version) {
  // The examples run on the bundles that are shipped, and the packages' tests on the modules.
  const files = findTests('test', ['packages', 'examples']);
  return {
    title: `The packages and the examples on Node ${version}`,
    test: async () => runTests(files, { node: await nodeOfVersion(version) }),
  };
}

const { node, olderNodes, typescript, oldestFastify, nextFastify } = platformVersions;
const platforms = {
  ...Object.fromEntries([node, ...olderNodes].map((one) => [`node-${parseInt(one)}`, onNode(one)])),
  'oldest-fastify': {
    title: `The plugin on Fastify ${oldestFastify}`,
    test: async () => testOnFastify(oldestFastify, await currentNode()),
  },
  'next-fastify': {
    title: `The plugin on Fastify ${nextFastify}`,
    test: async () => testOnFastify(nextFastify, await currentNode()),
  },
  typescript: {
    title: `The type tests under TypeScript ${typescript}`,
    test: async () => runTypeTests(await currentTsc()),
  },
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(platforms);
if (!names.every((name) => Object.hasOwn(platforms, name))) {
  fail(`Usage: npm run test:platforms -- [${Object.keys(platforms).join(' | ')}]`);
}

await buildAll();
for (const name of names) {
  console.log(`\n${platforms[name].title}`);
  await platforms[name].test();
}
