import { js } from '../../compiler/code.js';
import type { Constraint, Kind } from '../../compiler/kind.js';
import { isWriting } from '../../compiler/mode.js';
import type { Step } from '../../compiler/step.js';
import type { IssueTemplate } from '../../runtime/run.js';
import { FLAG, invalidOption, optionSpec } from '../../schema/option-specs.js';
import { refuseInCode } from '../../schema/stored.js';
import { listRemarks, sentencesIf, show } from '../../schema/wording.js';
import type { Constructor } from '../../types/schema-of.js';
import { createValidator } from '../../validator/validator.js';
import { formatConstraint } from '../shared/format-kind.js';
import {
  GLOB,
  isGlob,
  type ListGrammar,
  type ListName,
  listSpecs,
  preparedLists,
  reportRefusal,
} from '../shared/pattern-lists.js';
import { type StringOptions, TEXT_KIND, type TextNode } from '../shared/text-kind.js';
import {
  type Access,
  allowGlob,
  checkDisk,
  checkPathRules,
  denyGlob,
  isPath,
  MAX_PATH_LENGTH,
  normalizeGlob,
  type PathGlob,
  type PathRules,
  resolvePath,
} from './paths.js';

interface FileSettings {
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

/** The options of `file`. `allow` and `deny` hold globs, relative to `baseDir`. */
export interface FileOptions extends StringOptions, FileSettings {}

type FileNode = TextNode<undefined, FileSettings>;

const HIGHEST_ACCESS_FIRST: readonly Access[] = ['writable', 'readable', 'exists'];

const PATHS: ListGrammar<PathGlob> = {
  kind: 'file',
  expected: GLOB,
  read(entry, list): PathGlob | undefined {
    if (!isGlob(entry)) return undefined;
    const glob = normalizeGlob(entry);
    return list === 'allow' ? allowGlob(glob) : denyGlob(glob);
  },
};

const PATH_FORMAT = formatConstraint({
  name: 'path',
  expected: `a path of 1 to ${MAX_PATH_LENGTH} characters, none of them NUL`,
  test: isPath,
});

// eslint-disable-next-line no-control-regex -- NUL is the one character that no path can hold
const WITHOUT_NUL = /^[^\x00]*$/;

/** No issue shows the base folder or a glob, since they describe the server's disk. */
const ISSUES: Readonly<Record<Access | ListName | 'confine' | 'format', IssueTemplate>> = {
  format: PATH_FORMAT,
  confine: { code: 'confine', message: 'must not lead outside the base folder' },
  allow: { code: 'allow', message: 'must be an allowed path' },
  deny: { code: 'deny', message: 'must not be a denied path' },
  exists: { code: 'exists', message: 'must be a path that exists' },
  readable: { code: 'readable', message: 'must be a path that exists and can be read' },
  writable: { code: 'writable', message: 'must be a path that exists and can be written' },
};

function accessOf(options: FileSettings): Access | undefined {
  return HIGHEST_ACCESS_FIRST.find((access) => options[access]);
}

function isConfined({ confine, baseDir }: FileSettings): boolean {
  return confine ?? baseDir !== undefined;
}

/** In a glob a backslash is an escape, so a Windows path would match nothing. */
function refuseBackslashes({ options }: FileNode): void {
  for (const list of ['allow', 'deny'] as const) {
    const entry = [options[list]]
      .flat()
      .find((glob) => typeof glob === 'string' && /\\\w/.test(glob));
    if (entry === undefined) continue;
    refuseInCode(invalidOption('file', list, `holds ${show(entry)}. Write "/" between folders`));
  }
}

function fileRemarks(node: FileNode): string[] {
  const access = accessOf(node.options);
  return [
    ...TEXT_KIND.remarks(node),
    ...sentencesIf(
      [isConfined(node.options), `It ${ISSUES.confine.message}.`],
      [access, `It ${ISSUES[access ?? 'exists'].message}.`],
      [node.options.resolve, 'It is made absolute.'],
    ),
  ];
}

/**
 * With `resolve`, the string options apply to the input, so they are skipped when writing output.
 */
function textConstraints(node: FileNode): Constraint[] {
  return TEXT_KIND.constraints(node).map((constraint) => ({
    ...constraint,
    violated: (step) =>
      node.options.resolve && isWriting(step.mode) ? js`false` : constraint.violated(step),
  }));
}

function emitPathChecks(step: Step<FileNode>): void {
  const { options, value, mode } = step;
  const { baseDir = '.', allow, deny } = options;
  const confine = isConfined(options);
  const access = mode.async ? accessOf(options) : undefined;
  if (!confine && allow === undefined && deny === undefined && access === undefined) return;

  const rules = preparedLists(step, PATHS, (lists): PathRules => ({ ...lists, baseDir, confine }));
  const refusal = step.variable(js`${checkPathRules}(${value}, ${rules})`);
  if (access !== undefined) {
    const onDisk = step.awaited(js`${checkDisk}(${value}, ${rules}, ${access})`);
    step.emit(js`${refusal} ??= ${onDisk};`);
  }
  reportRefusal(step, refusal, ISSUES);
}

function emitResolve(step: Step<FileNode>): void {
  const { baseDir = '.' } = step.options;
  step.set(js`${resolvePath}(${step.value}, ${baseDir})`);
}

const FILE: Kind<FileNode> = {
  ...TEXT_KIND,
  module: 'system',
  name: 'file',
  options: {
    baseDir: optionSpec('a path', (setting) => typeof setting === 'string' && isPath(setting)),
    confine: FLAG,
    exists: FLAG,
    readable: FLAG,
    writable: FLAG,
    resolve: FLAG,
    ...listSpecs(PATHS),
    ...TEXT_KIND.options,
  },
  expected: () => 'a path',
  textForms: () => [{ pattern: WITHOUT_NUL, minLength: 1, maxLength: MAX_PATH_LENGTH }],
  isAsync: ({ options }) => accessOf(options) !== undefined,
  verify(node): void {
    TEXT_KIND.verify(node);
    refuseBackslashes(node);
  },
  changesValue: (node) => node.options.resolve === true || TEXT_KIND.changesValue(node),
  constraints: (node) => [PATH_FORMAT, ...textConstraints(node)],
  remarks: fileRemarks,
  listRemarks: listRemarks('match one of'),
  checkAllowDeny(step): void {
    const { options, value, mode } = step;
    step.when(js`${isPath}(${value})`, () => {
      emitPathChecks(step);
      if (!options.resolve || isWriting(mode)) return;
      emitResolve(step);
      step.reportIf(js`!${isPath}(${value})`, ISSUES.format);
    });
  },
  format(step): void {
    if (step.options.resolve && step.mode.task === 'cast') emitResolve(step);
  },
};

/**
 * A path in the file system, which can be confined to a folder, matched to globs and checked on disk.
 *
 * @example
 * file({ baseDir: 'templates', allow: ['*.html'], readable: true });
 */
export const file: Constructor<string, string, FileOptions> = (...options: readonly unknown[]) =>
  createValidator(FILE, undefined, options);
