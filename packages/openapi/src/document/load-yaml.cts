// CommonJS, because `require` loads on first use without being async, and bundlers still follow it.
import type * as Yaml from 'yaml';

function loadYaml(): typeof Yaml {
  return require('yaml') as typeof Yaml;
}

export = loadYaml;
