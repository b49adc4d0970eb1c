// CommonJS, so that only a program which converts a pattern loads the parser.
import type * as Regexpp from '@eslint-community/regexpp';

function loadRegexpp(): typeof Regexpp {
  return require('@eslint-community/regexpp') as typeof Regexpp;
}

export = loadRegexpp;
