// An AST plugin: it marks fields as personal data, and lists them for a privacy review.
import { type AnySchema, pluginTools, reflection } from 'stipule/core';

const [metadata, activate] = pluginTools.registerPlugin({
  name: 'personal-data',
  onPlugin(root, purpose: string): void {
    this.setData(metadata, root, 'purpose', purpose);
  },
});

/** Marks a schema as personal data, kept for a purpose. */
export const Personal = activate;

/** Each personal field of a schema, by its path, with its purpose. */
export function listPersonalData(schema: AnySchema): Map<string, string> {
  const purposes = new Map<string, string>();
  reflection.walk(schema, (node, path) => {
    const purpose = pluginTools.getData<string>(metadata, node, 'purpose');
    if (purpose !== null) purposes.set(path.join('/'), purpose);
  });
  return purposes;
}
