import loadYaml from './load-yaml.cjs';

/** A document as YAML. Text that a YAML 1.1 reader would misread, such as `no`, is quoted. */
export function toYaml(document: object): string {
  return loadYaml().stringify(document, {
    aliasDuplicateObjects: false,
    compat: 'yaml-1.1',
    lineWidth: 0,
  });
}
