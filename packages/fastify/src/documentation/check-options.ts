import { invalidOption } from '../errors/mistakes.js';
import type { OpenAPIOptions } from './options.js';

const OPTION_NAMES: readonly (keyof OpenAPIOptions)[] = [
  'info',
  'version',
  'servers',
  'tags',
  'security',
  'externalDocs',
  'components',
  'webhooks',
  'schemas',
  'integerFormats',
  'transform',
  'include',
  'exclude',
  'constraints',
];

/** Throws unless the options have what every document needs. */
export function checkInfo(openapi: Partial<OpenAPIOptions> | null): void {
  if (typeof openapi?.info?.title !== 'string' || typeof openapi.info.version !== 'string') {
    throw invalidOption(
      "The openapi option needs a title and a version: { info: { title: 'Shop', version: '1.0.0' } }.",
    );
  }
}

/** Throws for an unknown key: a misspelt `exclude` would publish what it was meant to hide. */
export function checkNames(options: Partial<OpenAPIOptions>): void {
  if (typeof options !== 'object') {
    throw invalidOption("app.openapi() takes an object, such as { version: '3.0' }.");
  }
  for (const name of Object.keys(options)) {
    if (name.startsWith('x-') || OPTION_NAMES.some((known) => known === name)) continue;
    throw invalidOption(
      `There is no openapi option "${name}". Use ${OPTION_NAMES.join(', ')} or an "x-" key.`,
    );
  }
}

/** Throws at boot for a `transform` that could not be called later. */
export function checkTransform({ transform }: OpenAPIOptions): void {
  if (transform === undefined || typeof transform === 'function') return;
  throw invalidOption('openapi.transform must be a function that takes the document.');
}
