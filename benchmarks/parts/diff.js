import { callOnce } from '../lib/worker.js';

export const diff = {
  contenders: ['stipule'],
  onHeadlineNodeOnly: true,
  async run(_names, settings) {
    const { milliseconds, memory } = await callOnce('diff', settings, 'compareReleases');
    const measures = [
      { title: 'Time, from the files on disk', unit: 'ms', value: milliseconds },
      { title: 'Highest resident size', unit: 'MiB', value: memory },
    ];
    return [{ title: 'Compare GitHub Enterprise 3.17 with 3.18', measures }];
  },
};
