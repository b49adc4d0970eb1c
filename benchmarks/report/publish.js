import { readFile, writeFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import { format, resolveConfig } from 'prettier';
import { parts } from '../parts/index.js';
import { describeEnvironment } from './environment.js';
import { headlinesOf, summaryOf } from './tables.js';

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const resultsFile = pathOf('../results.json');
const pageFile = pathOf('../../docs/performance.md');
const readmeFile = pathOf('../../README.md');

async function formatted(filepath, content) {
  return format(content, { ...(await resolveConfig(filepath)), filepath });
}

/** The recorded figures: their `environment`, and the `runs`, one for each Node. */
export async function readRecord() {
  return JSON.parse(await readFile(resultsFile, 'utf8'));
}

// The parts that did not run keep their figures, but only if those are from the same machine.
function mergeWithRecorded({ version, results }, recordedRuns) {
  const merged = { ...recordedRuns.find((run) => run.version === version)?.results, ...results };
  const names = Object.keys(parts).filter((name) => name in merged);
  return { version, results: Object.fromEntries(names.map((name) => [name, merged[name]])) };
}

async function withSections(file, sections) {
  let page = await readFile(file, 'utf8');
  for (const [name, content] of Object.entries(sections)) {
    const [start, end] = [`<!-- ${name} -->`, `<!-- /${name} -->`];
    if (!page.includes(start) || !page.includes(end)) {
      throw new Error(`${file} needs the markers ${start} and ${end}.`);
    }
    page = `${page.slice(0, page.indexOf(start))}${start}\n\n${content}\n\n${page.slice(page.indexOf(end))}`;
  }
  return formatted(file, page);
}

/** What the manual's page and the README hold for a record, by their paths. */
export async function renderRecord({ environment, runs }) {
  const nodes = `Node: ${runs.map(({ version }) => version).join(' and ')}.`;
  return {
    [pageFile]: await withSections(pageFile, {
      summary: [summaryOf(runs), `${environment}\n${nodes}`].join('\n\n'),
    }),
    [readmeFile]: await withSections(readmeFile, { speed: headlinesOf(runs) }),
  };
}

/** Records some runs, and rewrites every published figure from the record. */
export async function publish(freshRuns) {
  const environment = describeEnvironment();
  const recorded = await readRecord();
  const kept = recorded.environment === environment ? recorded.runs : [];
  const record = { environment, runs: freshRuns.map((run) => mergeWithRecorded(run, kept)) };
  await writeFile(resultsFile, await formatted(resultsFile, JSON.stringify(record)));
  for (const [file, content] of Object.entries(await renderRecord(record))) {
    await writeFile(file, content);
  }
  console.log('\nWrote benchmarks/results.json, docs/performance.md and the README.');
}
