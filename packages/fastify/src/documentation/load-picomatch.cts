// CommonJS, so that only an app with `include` or `exclude` pays for loading it.
import type Picomatch from 'picomatch';

function loadPicomatch(): typeof Picomatch {
  return require('picomatch') as typeof Picomatch;
}

export = loadPicomatch;
