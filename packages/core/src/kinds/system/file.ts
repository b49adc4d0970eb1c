// `file`: where a path leads, as text and on the disk, and whether its globs match it.
import { js } from '../../compiler/code.js';
import type { Kind } from '../../compiler/kind.js';
import { isWriting } from '../../compiler/mode.js';
import type { Step } from '../../compiler/step.js';
import type { IssueTemplate } from '../../runtime/run.js';
import { FLAG, optionSpec } from '../../schema/option-specs.js';
import { expectation, listRemarks, sentencesIf } from '../../schema/wording.js';
import type { Constructor } from '../../types/schema-of.js';
import { createValidator } from '../../validator/validator.js';
import { type StringOptions, type TextFormat, formatKind } from '../primitive/string.js';
import type { NodeOf } from '../shared/mixins.js';
import {
  type ListGrammar,
  type ListName,
  type Lists,
  GLOB,
  compileGlob,
  isGlob,
  listOptions,
  preparedLists,
  refusingUnmatchable,
  reportRefusal,
} from '../shared/pattern-lists.js';
import { loadBuiltin } from './node-builtins.js';

/** A normalized path in the two forms that globs are matched against, with `/` between parts. */
interface Location {
  readonly absolute: string;
  /** From the base folder; `.` for the base itself. */
  readonly relative: string;
  readonly isOutside: boolean;
}

/** Whether a location matches a glob. */
type PathGlob = (location: Location) => boolean;

const ABSOLUTE = /^(?:[a-z]:)?\//i;
const LEADING_PARENTS = /^(?:\.\.(?:\/|$))+/;
/** The longest name that the usual file systems take. */
const MAX_NAME_LENGTH = 255;
const MAX_LEVELS = 128;

/** Describes an absolute, normalized path relative to the base folder. */
function locate(base: string, target: string): Location {
  const path = loadBuiltin('node:path');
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
function isMatchable({ absolute }: Location): boolean {
  const names = absolute.split('/').slice(1);
  return names.length <= MAX_LEVELS && names.every((name) => name.length <= MAX_NAME_LENGTH);
}

/** The glob without `//`, `/./` and `name/../`, which no normalized path has. */
function normalizeGlob(glob: string): string {
  if (!/\/(?:\/|\.\.?(?:\/|$))/.test(glob)) return glob;
  const normalized = loadBuiltin('node:path').posix.normalize(glob);
  // Without a slash, a denied glob would match at any depth.
  return normalized.includes('/') ? normalized : `./${normalized}`;
}

/** Compiles an `allow` glob. It reaches outside the base only if it says so, by `../` or `/`. */
function allowGlob(glob: string): PathGlob {
  const matches = compile(glob, false);
  if (ABSOLUTE.test(glob)) return ({ absolute }: Location): boolean => matches(absolute);
  // Some wildcards match "..", so the steps up are compared as plain text.
  const parents = parentsOf(glob);
  return ({ relative }: Location): boolean => parentsOf(relative) === parents && matches(relative);
}

/**
 * Compiles a `deny` glob. A folder that it matches is denied with all its contents. A glob without
 * a slash matches a name at any depth.
 */
function denyGlob(glob: string): PathGlob {
  // The usual file systems of macOS and Windows open "SECRET.KEY" as "secret.key".
  const matches = compile(glob, ['darwin', 'win32'].includes(globalThis.process?.platform));
  const covers = (path: string): boolean =>
    path !== '' && (matches(path) || covers(path.slice(0, Math.max(0, path.lastIndexOf('/')))));
  if (ABSOLUTE.test(glob)) return ({ absolute }) => covers(absolute);
  // "**" does not match "..", and a denied name must not pass because it lies outside the base.
  const below = (relative: string): string => relative.replace(LEADING_PARENTS, '');
  if (!glob.includes('/')) return ({ relative }) => below(relative).split('/').some(matches);
  const atAnyDepth = glob.startsWith('**/');
  return ({ relative }) => covers(atAnyDepth ? below(relative) : relative);
}

function parentsOf(path: string): number {
  return Math.ceil((LEADING_PARENTS.exec(path)?.[0].length ?? 0) / '../'.length);
}

function compile(glob: string, ignoreCase: boolean): (path: string) => boolean {
  return compileGlob(glob.endsWith('/') ? `${glob}**` : glob, ignoreCase);
}

/** The access to a path that is checked on disk. */
type Access = 'exists' | 'readable' | 'writable';

/** Where a path may point. */
interface PathRules extends Lists<PathGlob> {
  /** Absolute, or from the working directory at the time of each check. */
  readonly baseDir: string;
  readonly confine: boolean;
}

/** The option that refuses a path. */
type Refusal = 'confine' | ListName | Access;

/** The longest path that Linux opens. */
const MAX_PATH_LENGTH = 4096;

const ACCESS_MODES = { exists: 'F_OK', readable: 'R_OK', writable: 'W_OK' } as const;

/** Whether a file system could take the text as a path. */
function isPath(text: string): boolean {
  return text !== '' && text.length <= MAX_PATH_LENGTH && !text.includes('\0');
}

/** The absolute, normalized form of a path. Symbolic links stay as they are. */
function resolvePath(text: string, baseDir: string): string {
  return loadBuiltin('node:path').resolve(baseDir, text);
}

/** Checks the location that the text names, without touching the disk. */
function checkText(text: string, rules: PathRules): Refusal | undefined {
  const base = resolvePath('.', rules.baseDir);
  return checkLocation(locate(base, resolvePath(text, base)), rules);
}

/** Checks the location that the path really leads to, and then the access to it. */
async function checkDisk(
  text: string,
  rules: PathRules,
  access: Access,
): Promise<Refusal | undefined> {
  const path = loadBuiltin('node:path');
  const { promises: fs, constants } = loadBuiltin('node:fs');
  const base = path.resolve(rules.baseDir);
  const normalized = path.resolve(base, text);
  // After a symbolic link, ".." means one folder to `path.join` and another to the system. The
  // caller may open either, so both are held to the rules.
  const literal = path.isAbsolute(text) ? text : `${base}${path.sep}${text}`;
  const candidates = text.includes('..') ? [normalized, literal] : [normalized];
  const [realBase = base, ...targets] = await Promise.all([base, ...candidates].map(followLinks));
  for (const target of targets) {
    const real = locate(realBase, target);
    // An absolute glob may name the base as it was given, or as it really is.
    const alias = real.isOutside ? real : locate(base, path.join(base, real.relative));
    const refusal = checkLocation(real, rules, alias);
    if (refusal !== undefined) return refusal;
  }
  // What this process cannot see counts as missing, whatever the cause.
  return fs.access(normalized, constants[ACCESS_MODES[access]]).then(
    (): undefined => undefined,
    (): Access => access,
  );
}

function checkLocation(
  location: Location,
  rules: PathRules,
  alias = location,
): Refusal | undefined {
  const matches = (glob: PathGlob): boolean =>
    glob(location) || (alias !== location && glob(alias));
  if (rules.confine && location.isOutside) return 'confine';
  if (!isMatchable(location)) return refusingUnmatchable(rules);
  if (rules.deny.some(matches)) return 'deny';
  return rules.allow === undefined || rules.allow.some(matches) ? undefined : 'allow';
}

/**
 * Where an absolute path really leads. One that does not exist is followed as far as it does, so
 * that the issue never tells what exists in a forbidden folder.
 */
async function followLinks(absolute: string): Promise<string> {
  const path = loadBuiltin('node:path');
  const { promises: fs } = loadBuiltin('node:fs');
  const realPath = (text: string): Promise<string | undefined> =>
    fs.realpath(text).catch((): undefined => undefined);
  const whole = await realPath(absolute);
  if (whole !== undefined) return whole;

  let reached = path.parse(absolute).root;
  const names = absolute.slice(reached.length).split(path.sep);
  for (const [index, name] of names.entries()) {
    const next = await realPath(path.join(reached, name));
    if (next === undefined) return path.resolve(reached, ...names.slice(index));
    reached = next;
  }
  return reached;
}

/** The options of `file`. `allow` and `deny` hold globs, relative to `baseDir`. */
export interface FileOptions extends StringOptions {
  /** Where relative paths start. By default, the working directory. */
  readonly baseDir?: string;
  /** Refuse a path that leaves the base. On by default when `baseDir` is set. */
  readonly confine?: boolean;
  /** The path must exist. Async. */
  readonly exists?: boolean;
  /** The path must exist and be readable. Async. */
  readonly readable?: boolean;
  /** The path must exist and be writable. Async, and takes the place of `readable`. */
  readonly writable?: boolean;
  /** Return the absolute, normalized path. */
  readonly resolve?: boolean;
}

type FileNode = NodeOf<FileOptions>;

const HIGHEST_ACCESS_FIRST: readonly Access[] = ['writable', 'readable', 'exists'];

const PATHS: ListGrammar<PathGlob> = {
  kind: 'file',
  expected: GLOB,
  read(entry, list): PathGlob | undefined {
    if (!isGlob(entry)) return undefined;
    const glob = normalizeGlob(entry);
    return list === 'allow' ? allowGlob(glob) : denyGlob(glob);
  },
  // In a glob a backslash is an escape, so a Windows path would match nothing.
  advise: (glob) => (/\\\w/.test(glob) ? 'Write "/" between folders' : undefined),
};

const PATH: TextFormat = {
  name: 'path',
  expected: `a path of 1 to ${MAX_PATH_LENGTH} characters, none of them NUL`,
  test: isPath,
  // eslint-disable-next-line no-control-regex -- NUL is the one character that no path can hold
  forms: [{ pattern: /^[^\x00]*$/, minLength: 1, maxLength: MAX_PATH_LENGTH }],
};

/** No issue shows the base folder or a glob, since they describe the server's disk. */
const ISSUES: Readonly<Record<Refusal, IssueTemplate>> = {
  confine: { code: 'confine', message: 'must not lead outside the base folder' },
  allow: { code: 'allow', message: 'must be an allowed path' },
  deny: { code: 'deny', message: 'must not be a denied path' },
  exists: { code: 'exists', message: 'must be a path that exists' },
  readable: { code: 'readable', message: 'must be a path that exists and can be read' },
  writable: { code: 'writable', message: 'must be a path that exists and can be written' },
};

function accessOf(options: FileNode['options']): Access | undefined {
  return HIGHEST_ACCESS_FIRST.find((access) => options[access]);
}

function isConfined({ confine, baseDir }: FileNode['options']): boolean {
  return confine ?? baseDir !== undefined;
}

function emitResolve(step: Step<FileNode>): void {
  step.set(js`${resolvePath}(${step.value}, ${step.options.baseDir ?? '.'})`);
}

function emitPathChecks(step: Step<FileNode>): void {
  const { options, value, mode } = step;
  const { baseDir = '.', allow, deny } = options;
  const confine = isConfined(options);
  const access = mode.async ? accessOf(options) : undefined;
  if (confine || allow || deny || access) {
    const rules = preparedLists(step, PATHS, (lists): PathRules => ({
      ...lists,
      baseDir,
      confine,
    }));
    const refusal = step.variable(js`${checkText}(${value}, ${rules})`);
    const onDisk = step.awaited(js`${checkDisk}(${value}, ${rules}, ${access})`);
    if (access) step.emit(js`${refusal} ??= ${onDisk};`);
    reportRefusal(step, refusal, ISSUES);
  }
  if (!options.resolve || isWriting(mode)) return;
  emitResolve(step);
  step.reportIf(
    js`!${isPath}(${value})`,
    expectation('format', 'path', `must be ${PATH.expected}`),
  );
}

const PATH_KIND = formatKind<FileNode>(() => PATH, {
  module: 'system',
  name: 'file',
  options: {
    baseDir: optionSpec('a path', (setting) => typeof setting === 'string' && isPath(setting)),
    confine: FLAG,
    exists: FLAG,
    readable: FLAG,
    writable: FLAG,
    resolve: FLAG,
    ...listOptions(PATHS),
  },
  expected: () => 'a path',
  isAsync: ({ options }) => accessOf(options) !== undefined,
  changesValue: ({ options }) => options.resolve === true,
  remarks: ({ options }) =>
    sentencesIf(
      [isConfined(options), `It ${ISSUES.confine.message}.`],
      [accessOf(options), `It ${ISSUES[accessOf(options) ?? 'exists'].message}.`],
      [options.resolve, 'It is made absolute.'],
    ),
  listRemarks: listRemarks('match one of'),
  checkAllowDeny: (step) => step.when(js`${isPath}(${step.value})`, () => emitPathChecks(step)),
  format(step): void {
    if (step.options.resolve && step.mode.task === 'cast') emitResolve(step);
  },
});

const FILE: Kind<FileNode> = {
  ...PATH_KIND,
  // With `resolve`, the string options apply to the input, so they are skipped when writing output.
  constraints: (node) =>
    (PATH_KIND.constraints?.(node) ?? []).map((constraint) => {
      if (!node.options.resolve || constraint.code === 'format') return constraint;
      return {
        ...constraint,
        violated: (step) => (isWriting(step.mode) ? js`false` : constraint.violated(step)),
      };
    }),
};

/**
 * A path in the file system, which can be confined to a folder, matched to globs and checked on disk.
 *
 * @example
 * file({ baseDir: 'templates', allow: ['*.html'], readable: true });
 */
export const file: Constructor<string, string, FileOptions> = (...options: readonly unknown[]) =>
  createValidator(FILE, undefined, options);
