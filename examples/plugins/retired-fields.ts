// A runtime plugin: it refuses a field from the day on which that is retired.
import { pluginTools } from 'stipule/core';

function today(context: unknown): string {
  const isDated = typeof context === 'object' && context !== null && 'today' in context;
  return isDated ? String(context.today) : new Date().toISOString().slice(0, 10);
}

const [metadata, activate] = pluginTools.registerPlugin({
  name: 'retired',
  onPlugin(root, day: string): void {
    this.setData(metadata, root, 'day', day);
  },
  onValidation(validator, { value, context, report }): void {
    const day = this.getData<string>(metadata, validator, 'day');
    if (day !== null && value !== undefined && today(context) >= day) {
      report(`This field was retired on ${day}`);
    }
  },
});

/** Retires a field on a day, given as YYYY-MM-DD. */
export const RetiredOn = activate;
