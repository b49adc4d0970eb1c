import type { PlatformPath } from 'node:path';

import { compileGlob } from '../shared/globs.js';

/** A normalised path in the two forms that globs are matched against, with `/` between parts. */
export interface Location {
  readonly absolute: string;
  /** From the base folder; `.` for the base itself. */
  readonly relative: string;
  readonly isOutside: boolean;
}

/** Whether a location matches a glob. */
export type PathGlob = (location: Location) => boolean;

const ABSOLUTE = /^(?:[a-z]:)?\//i;
const LEADING_PARENTS = /^(?:\.\.(?:\/|$))+/;
/** The longest name that the usual file systems take. */
const MAX_NAME_LENGTH = 255;
const MAX_LEVELS = 128;

/** Describes an absolute, normalised path relative to the base folder. */
export function locate(path: PlatformPath, base: string, target: string): Location {
  const relative = path.relative(base, target).replaceAll(path.sep, '/') || '.';
  return {
    absolute: target.replaceAll(path.sep, '/'),
    relative,
    // On Windows, a path on another drive stays absolute.
    isOutside: LEADING_PARENTS.test(relative) || path.isAbsolute(relative),
  };
}

/**
 * Whether globs may be tried: each wildcard multiplies their time by a name's length or the depth.
 */
export function isMatchable({ absolute }: Location): boolean {
  const names = absolute.split('/').slice(1);
  return names.length <= MAX_LEVELS && names.every((name) => name.length <= MAX_NAME_LENGTH);
}

/** Compiles an `allow` glob. It reaches outside the base only if it says so, by `../` or `/`. */
export function allowGlob(glob: string): PathGlob {
  const matches = compile(glob, false);
  if (ABSOLUTE.test(glob)) return ({ absolute }: Location): boolean => matches(absolute);
  // Some wildcards match "..", so the steps up are compared as plain text.
  const parents = parentsOf(glob);
  return ({ relative }: Location): boolean => parentsOf(relative) === parents && matches(relative);
}

/** Compiles a `deny` glob. One without a slash matches a file or folder name at any depth. */
export function denyGlob(glob: string): PathGlob {
  // The usual file systems of macOS and Windows open "SECRET.KEY" as "secret.key".
  const matches = compile(glob, ['darwin', 'win32'].includes(globalThis.process?.platform));
  if (ABSOLUTE.test(glob)) return ({ absolute }: Location): boolean => matches(absolute);
  // "**" does not match "..", and a denied name must not pass because it lies outside the base.
  const below = (relative: string): string => relative.replace(LEADING_PARENTS, '');
  if (!glob.includes('/')) {
    return ({ relative }: Location): boolean => below(relative).split('/').some(matches);
  }
  const atAnyDepth = glob.startsWith('**/');
  return ({ relative }: Location): boolean => matches(atAnyDepth ? below(relative) : relative);
}

function parentsOf(path: string): number {
  return Math.ceil((LEADING_PARENTS.exec(path)?.[0].length ?? 0) / '../'.length);
}

function compile(glob: string, ignoreCase: boolean): (path: string) => boolean {
  return compileGlob(glob.endsWith('/') ? `${glob}**` : glob, ignoreCase);
}
