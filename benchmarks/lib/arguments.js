import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { parts } from '../parts/index.js';
import { contenders } from './contenders.js';
import { efforts } from './efforts.js';
import { nodeVersions } from './nodes.js';

export const usage = `Usage: npm run bench -- [part ...] [options]

Parts: ${Object.keys(parts).join(', ')}
The first word of some parts, such as "write", stands for them all.

  --quick             Fewer and shorter rounds
  --only a,b          Only these contenders: ${Object.keys(contenders).join(', ')}
  --node 26,24        Only these versions of Node
  --profile <folder>  Write a CPU profile of each measured process there
  --verify            Check every contender's results, and report no figure
  --write             Put the figures into docs/performance.md and the README
  --help              Show this text`;

const options = {
  quick: { type: 'boolean' },
  only: { type: 'string' },
  node: { type: 'string' },
  profile: { type: 'string' },
  verify: { type: 'boolean' },
  write: { type: 'boolean' },
  help: { type: 'boolean' },
};

function choose(names, known, what) {
  const unknown = names.find((name) => !Object.hasOwn(known, name));
  if (unknown !== undefined) throw new Error(`There is no ${what} named "${unknown}".`);
  return names.length > 0 ? names : Object.keys(known);
}

function expandGroup(name) {
  const members = Object.keys(parts).filter((part) => part.startsWith(`${name}-`));
  return members.length > 0 ? members : [name];
}

/** What the command line asks for. Throws a plain message if it makes no sense. */
export function readArguments(args) {
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const { quick, only, node, profile, verify, write, help } = values;
  if (write && (quick || only || node || profile || verify)) {
    throw new Error('--write records full runs only, so it takes no other option.');
  }

  const wanted = choose(only?.split(',') ?? [], contenders, 'contender');
  const runs = choose(positionals.flatMap(expandGroup), parts, 'part')
    .map((part) => ({
      part,
      names: parts[part].contenders.filter((name) => wanted.includes(name)),
    }))
    .filter(({ names }) => names.length > 0);
  if (runs.length === 0) throw new Error('None of those contenders runs in those parts.');

  const effort = (verify && efforts.verify) || (quick && efforts.quick) || efforts.full;
  const profileFolder = profile && resolve(process.env.INIT_CWD ?? '.', profile);
  const nodes = choose(node?.split(',') ?? [], nodeVersions, 'Node').sort((a, b) => b - a);
  // Verifying is about results, which the tests compare across versions.
  if (verify && !node) nodes.splice(1);
  return { runs, nodes, settings: { ...effort, profile: profileFolder }, verify, write, help };
}
