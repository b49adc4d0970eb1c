// CommonJS, so that only a program which has a glob loads the library.
import type Picomatch from 'picomatch';

function loadPicomatch(): typeof Picomatch {
  return require('picomatch') as typeof Picomatch;
}

export = loadPicomatch;
