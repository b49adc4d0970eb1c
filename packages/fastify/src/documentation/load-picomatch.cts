// CommonJS, because `require` loads on first use without being async, and bundlers still follow it.
import type picomatch from 'picomatch';

function loadPicomatch(): typeof picomatch {
  return require('picomatch') as typeof picomatch;
}

export = loadPicomatch;
