import { standingOf } from '../lib/comparison.js';

/** A run's Node as a column names it: "Node 26". */
export function nodeNameOf({ version }) {
  return `Node ${parseInt(version)}`;
}

/** Each piece of work, with its table and Stipule's standing in each run that has it. */
export function worksOf(runs) {
  const tablesByRun = runs.map(({ results }) => Object.values(results).flat());
  const byTitle = new Map(tablesByRun.flat().map((table) => [table.title, table.group]));
  return [...byTitle].map(([title, group]) => {
    const tables = tablesByRun.map((all) => all.find((table) => table.title === title));
    return { title, group, tables, standings: tables.map((table) => table && standingOf(table)) };
  });
}

/** The work that the summary shows. */
export function headlineWorksOf(runs) {
  return worksOf(runs).filter(({ group, standings }) => group && standings.some(Boolean));
}
