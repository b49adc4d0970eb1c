import { spreadOf } from '../lib/comparison.js';
import { formatAmount, formatMeasure, formatRatio, formatSpread } from './numbers.js';
import { headlineWorksOf, nodeNameOf, worksOf } from './works.js';

const GROUPS = {
  http: 'Requests a second, beside Fastify with JSON Schema',
  zod: 'Requests a second with Zod schemas, beside fastify-type-provider-zod',
};

// Padded, so that the same text reads well in a terminal and in the manual.
function markdownTable(head, rows) {
  const widths = head.map((_, column) =>
    Math.max(...[head, ...rows].map((row) => row[column].length)),
  );
  const line = (cells) =>
    `| ${cells.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`;
  return [head, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n');
}

function measuresTable(tables, columns) {
  const rows = tables
    .find(Boolean)
    .measures.map(({ title, unit }, index) => [
      title,
      ...tables.map((table) => formatMeasure(table.measures[index].value, unit)),
    ]);
  return markdownTable(['Measure', ...columns], rows);
}

function comparisonTable(tables, columns) {
  const cell = ({ rows, unit }, label) => {
    const row = rows.find((other) => other.label === label);
    return `${formatAmount(row.median, unit)} ${formatSpread(spreadOf(row))}`;
  };
  const rows = tables[0].rows.map(({ label, role }) => [
    { subject: `**${label}**`, peer: label, aside: `_${label}_` }[role],
    ...tables.map((table) => cell(table, label)),
  ]);
  return markdownTable(['Contender', ...columns], rows);
}

/** Every figure of some runs, as a Markdown section for each piece of work. */
export function detailsOf(runs) {
  const sections = worksOf(runs).map(({ title, tables }) => {
    const columns = runs.filter((_, index) => tables[index]).map(nodeNameOf);
    const present = tables.filter(Boolean);
    const render = present[0].measures ? measuresTable : comparisonTable;
    return `### ${title}\n\n${render(present, columns)}`;
  });
  return sections.join('\n\n');
}

function standingInWords(standing) {
  if (!standing) return '';
  const { ratio, spread, peer, outcome } = standing;
  const figure = `${formatRatio(ratio)} ${formatSpread(spread)} ${peer}`;
  return { ahead: figure, tie: `${figure}: a tie`, behind: `**${figure}: a loss**` }[outcome];
}

/** Stipule's ratio to the best peer for each piece of work, as a Markdown table. */
export function summaryOf(runs) {
  const rows = headlineWorksOf(runs).map(({ title, standings }) => [
    title,
    ...standings.map(standingInWords),
  ]);
  return rows.length === 0 ? '' : markdownTable(['Work', ...runs.map(nodeNameOf)], rows);
}

function rangeInWords(standings) {
  const ratios = standings.map(({ ratio }) => ratio);
  const mean = Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
  const [lowest, highest] = [Math.min(...ratios), Math.max(...ratios)].map(formatRatio);
  return `${formatRatio(mean)} (${lowest} to ${highest})`;
}

/** The README's table, for the first run: the mean and range of each group, and some single works. */
export function headlinesOf([run]) {
  const works = headlineWorksOf([run]);
  const groups = Object.entries(GROUPS).map(([group, words]) => {
    const members = works.filter((work) => work.group === group);
    return [words, rangeInWords(members.map(({ standings }) => standings[0]))];
  });
  const singles = works
    .filter(({ tables }) => tables[0].inReadme)
    .map(({ title, standings }) => [title, standingInWords(standings[0])]);
  return markdownTable(['Work', nodeNameOf(run)], [...groups, ...singles]);
}
