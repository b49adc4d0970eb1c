import { formatRatio } from './numbers.js';
import { headlineWorksOf, nodeNameOf } from './works.js';

const MARGIN = 20;
const HEADING_HEIGHT = 64;
const ROW_HEIGHT = 20;
const LABEL_WIDTH = 290;
const COLUMN_WIDTH = 320;
/** How far the line of 1× is into a column, and how long a bar for twice or half the speed is. */
const AXIS = 130;
const DOUBLING = 60;

const colours = { ahead: '#0b62d6', tie: '#8c959f', behind: '#cf222e' };

function text(x, y, content, attributes = '') {
  const escaped = content.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
  return `<text x="${x}" y="${y}"${attributes}>${escaped}</text>`;
}

const axisOf = (column) => MARGIN + LABEL_WIDTH + column * COLUMN_WIDTH + AXIS;

function drawBar({ ratio, spread, outcome }, axis, y) {
  const at = (value) => Math.round(axis + DOUBLING * Math.max(-2, Math.min(2, Math.log2(value))));
  const [end, low, high] = [ratio, ratio / (1 + spread), ratio * (1 + spread)].map(at);
  const width = Math.max(1, Math.abs(end - axis));
  return [
    `<rect x="${Math.min(axis, end)}" y="${y}" width="${width}" height="14" fill="${colours[outcome]}"/>`,
    `<path d="M${low} ${y + 7}H${high}" stroke="#1f2328"/>`,
    text(Math.max(axis, high) + 6, y + 11, formatRatio(ratio) + (outcome === 'tie' ? ' tie' : '')),
  ];
}

function drawWork({ title, standings }, index) {
  const y = MARGIN + HEADING_HEIGHT + index * ROW_HEIGHT;
  return [
    text(MARGIN + LABEL_WIDTH - 8, y + 11, title, ' text-anchor="end"'),
    ...standings.flatMap((standing, column) =>
      standing ? drawBar(standing, axisOf(column), y) : [],
    ),
  ];
}

/** An SVG chart of Stipule's ratios to the best peer, with a column for each Node. */
export function drawChart(runs) {
  const works = headlineWorksOf(runs);
  const width = 2 * MARGIN + LABEL_WIDTH + runs.length * COLUMN_WIDTH;
  const height = 2 * MARGIN + HEADING_HEIGHT + works.length * ROW_HEIGHT;
  const top = MARGIN + HEADING_HEIGHT - 6;
  const legend =
    'Bars start at 1×, on a logarithmic scale cut at ¼× and 4×. Lines show the spread.';
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" height="${height}" role="img" font-family="Helvetica, Arial, sans-serif" font-size="12" fill="#1f2328">`,
    '<title>Stipule beside its peers</title>',
    '<rect width="100%" height="100%" fill="#fff"/>',
    text(MARGIN, MARGIN + 10, 'Stipule beside the best peer', ' font-size="14" font-weight="bold"'),
    text(MARGIN, MARGIN + 28, legend),
    ...runs.flatMap((run, column) => [
      text(axisOf(column), top - 6, nodeNameOf(run), ' text-anchor="middle" font-weight="bold"'),
      `<path d="M${axisOf(column)} ${top}V${height - MARGIN}" stroke="#d0d7de"/>`,
    ]),
    ...works.flatMap(drawWork),
    '</svg>\n',
  ].join('\n');
}
