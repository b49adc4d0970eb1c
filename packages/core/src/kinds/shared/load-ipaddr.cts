// CommonJS, so that only a program which reads an IP address loads the library.
import type Ipaddr from 'ipaddr.js';

let library: typeof Ipaddr | undefined;

function loadIpaddr(): typeof Ipaddr {
  return (library ??= require('ipaddr.js') as typeof Ipaddr);
}

export = loadIpaddr;
