// Generates a TypeScript client from an OpenAPI 3 document, as one file that imports nothing.
import { groupBy, type NamePool } from '../json-schema/names.js';
import { type DocumentOperation, DocumentReader } from '../read-document.js';
import loadRuntime from './load-runtime.cjs';
import { Models } from './model.js';
import { describeRequest, findObstacle, PLACES } from './request.js';
import { type Context, describeResponses } from './response.js';
import { ShapeWriter } from './shapes.js';
import {
  assignNames,
  braces,
  camelCase,
  comment,
  indent,
  isIdentifier,
  key,
  pascalCase,
  poolWithout,
  quote,
  table,
} from './source.js';
import { TypeWriter } from './types.js';

/** What `generateClient` returns. */
export interface GeneratedClient {
  /** The text of the TypeScript file. */
  source: string;
  /** The operations that have no method, such as `TRACE /debug`, each with the reason. */
  skipped: { operation: string; reason: string }[];
}

/** The global types that the file uses, and the names that the generator declares. */
const RESERVED = [
  ...'AsyncGenerator AsyncIterable Blob Date Exclude Partial Promise RequestInit Response Uint8Array'.split(
    ' ',
  ),
  ...'ApiClient ApiCredentials ApiErrorBody createClient endpoints'.split(' '),
];

/** The runtime's declarations, by name. Each is a paragraph that starts at the margin. */
function readRuntime(): Map<string, string> {
  const paragraphs = loadRuntime()
    .trim()
    .split(/\n\n(?=\S)/);
  const name = /^(?:export )?(?:async )?(?:const|function\*?|class|type|interface) (\w+)/m;
  return new Map(paragraphs.map((text) => [name.exec(text)![1]!, text]));
}

/** The exported declarations of the runtime, and those that they or the code need. */
function pickRuntime(runtime: Map<string, string>, code: string): string[] {
  const needed = new Set([code, ...[...runtime.values()].filter((text) => /^export /m.test(text))]);
  for (const text of needed) {
    const bare = text.replace(/\/\*\*[^]*?\*\/|(?<=\s)\/\/ .*|'(?:[^'\\\n]|\\.)*'/g, '');
    // A word before a colon is a key.
    for (const [word] of bare.matchAll(/[\p{ID_Continue}$]+(?![\p{ID_Continue}$:])/gu)) {
      if (runtime.has(word)) needed.add(runtime.get(word)!);
    }
  }
  return [...runtime.values()].filter((text) => needed.has(text));
}

function labelOf({ method, path }: DocumentOperation): string {
  return `${method} ${path}`;
}

function nameMethods(operations: readonly DocumentOperation[]): Map<DocumentOperation, string> {
  const entries = operations.map((found) => {
    const { operationId: id } = found.operation;
    const derived = `${found.method.toLowerCase()} ${found.path.replaceAll('{', ' by ')}`;
    const given = typeof id === 'string' && id !== '' ? id : derived;
    return { key: found, given, wanted: isIdentifier(given) ? given : camelCase(given) };
  });
  entries.sort((first, second) => (labelOf(first.key) < labelOf(second.key) ? -1 : 1));
  // `await` would call a method named `then`.
  return assignNames(poolWithout(['then']), entries);
}

/**
 * For each operation, a pattern of the paths that a router gives to another. Routers prefer a fixed
 * segment, so `/users/{name}` must not be called with "me" beside `/users/me`.
 */
function findTakenPaths(operations: readonly DocumentOperation[]): Map<DocumentOperation, string> {
  const routes = operations.map((found) => ({
    found,
    segments: found.path
      .replace(/#.*/, '')
      .split('/')
      .map((text) => (text.includes('{') ? undefined : text)),
  }));
  const toPattern = (text: string | undefined): string =>
    text === undefined ? '[^/]+' : encodeURIComponent(text).replace(/[.*()]/g, '\\$&');
  const taken = new Map<DocumentOperation, string>();
  for (const group of groupBy(
    routes,
    ({ found, segments }) => `${found.method} ${segments.length}`,
  ).values()) {
    for (const { found, segments } of group.filter((route) => route.segments.includes(undefined))) {
      const rivals = group.filter(({ segments: others }) => {
        const first = segments.findIndex((text, index) => text !== others[index]);
        const overlaps = (text: string | undefined, index: number): boolean =>
          text === undefined || (others[index] ?? text) === text;
        return first >= 0 && segments[first] === undefined && segments.every(overlaps);
      });
      // A rival with a placeholder where this path is fixed may not accept that text.
      const certain = rivals.filter((rival) =>
        segments.every((text, index) => text === undefined || rival.segments[index] === text),
      );
      const patterns = certain.map((rival) => rival.segments.map(toPattern).join('/'));
      if (patterns.length > 0) taken.set(found, `^(${[...new Set(patterns)].join('|')})$`);
    }
  }
  return taken;
}

/** The type of each scheme's credential, and the runtime's `ApiScheme`. */
function readSchemes({ reader }: Context): Map<string, { member: string; scheme: string }> {
  const declared = reader.object(reader.object(reader.root.components).securitySchemes);
  const schemes = new Map<string, { member: string; scheme: string }>();
  for (const [name, entry] of Object.entries(declared)) {
    const {
      type,
      scheme = 'bearer',
      in: location,
      name: field,
      description,
    } = reader.object(entry);
    const word = String(scheme).replace(/^bearer$/i, 'Bearer');
    const isBasic = type === 'http' && /^basic$/i.test(word);
    let target = `'headers', 'authorization', ${isBasic ? 'basicAuth' : `(token: string) => ${quote(`${word} `)} + token`}`;
    if (type === 'apiKey') {
      const place = PLACES.get(String(location));
      if (place === undefined) continue;
      target = `'${place}', ${quote(String(field))}, String`;
    } else if (type === 'mutualTLS') continue;
    const credential = isBasic ? '{ username: string; password: string }' : 'string';
    schemes.set(name, {
      member: `${comment([description])}${key(name)}: ${credential}`,
      scheme: `[${quote(name)}, ${target}]`,
    });
  }
  return schemes;
}

/** Declares a value once, however many endpoints use it. */
class Constants {
  readonly declarations: string[] = [];
  readonly #names = new Map<string, string>();
  readonly #pool: NamePool;

  constructor(pool: NamePool) {
    this.#pool = pool;
  }

  nameFor(value: string, type: string, words: string): string {
    let name = this.#names.get(value);
    if (name === undefined) {
      this.#names.set(value, (name = this.#pool.derive(camelCase(words))));
      this.declarations.push(`const ${name}: ${type} = ${value};`);
    }
    return name;
  }
}

function writeReaders(readers: Map<string, string>, constants: Constants): string {
  const fallback = readers.get('default');
  const entries = [...readers].map(([status, written]): [string, string | false] => {
    const isImplied =
      /^[345]/.test(status) && written === fallback && !readers.has(`${status[0]}XX`);
    if (isImplied || (status === 'default' && written === '{}')) return [status, false];
    const [, mediaType] = /^{ '\w+\/([\w+.-]+)': \w+\(\w+\(\)\) }$/.exec(written) ?? [];
    return [
      status,
      mediaType
        ? constants.nameFor(written, 'ApiTable<ApiReader>', `${mediaType} readers`)
        : written,
    ];
  });
  return table(entries);
}

function describeMethod(found: DocumentOperation, { reader }: Context): string {
  const { summary, description, deprecated, servers } = found.operation;
  const item = reader.object(reader.object(reader.root.paths)[found.path]);
  const { url } = reader.object([servers ?? item.servers].flat()[0]);
  const elsewhere = typeof url === 'string' && `Needs a client whose \`baseUrl\` is ${url}`;
  return comment([summary, description, `\`${labelOf(found)}\``, elsewhere], deprecated === true);
}

/**
 * The source of a client for an OpenAPI 3 document. The same document gives the same text. Throws
 * `STIPULE_OPENAPI_INVALID_DOCUMENT` for anything else, and for a broken reference.
 *
 * @example
 * await writeFile('src/api.ts', generateClient(app.openapi()).source);
 */
export function generateClient(document: unknown): GeneratedClient {
  const reader = new DocumentReader(document);
  const runtime = readRuntime();
  const reserved = new Set([...RESERVED, ...runtime.keys()]);
  const pool = poolWithout(reserved);
  const models = new Models(reader);
  const types = new TypeWriter(reader, models, pool, (name) => reserved.has(name));
  const context: Context = { reader, models, types, shapes: new ShapeWriter(models, pool) };

  const skipped: GeneratedClient['skipped'] = [];
  const operations = reader.operations.filter((found) => {
    const reason = findObstacle(found, context);
    if (reason !== undefined) skipped.push({ operation: labelOf(found), reason });
    return reason === undefined;
  });
  const names = nameMethods(operations);
  const taken = findTakenPaths(operations);
  const schemes = readSchemes(context);
  const constants = new Constants(pool);
  const responses = operations.map((found) => describeResponses(found, context));

  const declarations: string[] = [];
  const methods: string[] = [];
  const endpoints = operations.map((found, index): [string, string] => {
    const name = names.get(found)!;
    const { results, readers } = responses[index]!;
    const request = describeRequest(found, context);
    const inputType = request.type && pool.derive(`${pascalCase(name)}Input`);
    const resultType = pool.derive(`${pascalCase(name)}Result`);
    if (inputType) declarations.push(`export type ${inputType} = ${request.type};`);
    declarations.push(
      `export type ${resultType} =${indent(results.map((result) => `\n| ${result}`).join(''))};`,
    );
    const input = `input${request.isRequired ? '' : '?'}: ${inputType ?? '{ [key: string]: never }'}`;
    methods.push(
      `${describeMethod(found, context)}${key(name)}: (${input}, init?: RequestInit) => Promise<${resultType}>`,
    );

    const alternatives = found.security
      .map((requirement) => Object.keys(requirement).filter((scheme) => schemes.has(scheme)))
      .filter((needed) => needed.length > 0)
      .map((needed) =>
        needed.map((scheme) =>
          constants.nameFor(schemes.get(scheme)!.scheme, 'ApiScheme', `${scheme} scheme`),
        ),
      );
    const auth = [...new Set(alternatives.map((needed) => `[${needed.join(', ')}]`))].join(', ');
    return [
      name,
      table([
        ...request.entries,
        ['taken', taken.has(found) && quote(taken.get(found)!)],
        ['auth', auth && `[${auth}]`],
        ['responses', writeReaders(readers, constants)],
      ]),
    ];
  });

  const errorTypes = new Set(['ApiProblem', ...responses.flatMap((each) => each.errorTypes)]);
  const credentials = [...schemes.values()].map(({ member }) => member);
  const code = [
    ...context.shapes.finish(),
    ...constants.declarations,
    `const endpoints: ApiTable<ApiEndpoint> = ${table(endpoints)};`,
    '/** Makes a client. */\n' +
      'export function createClient(options: ApiOptions<ApiCredentials>): ApiClient {\n' +
      '  return connect(options, endpoints) as ApiClient;\n}',
  ];
  const { title } = reader.object(reader.root.info);
  const notes = skipped.map(({ operation, reason }) => `${operation} has no method: ${reason}.`);
  const sections = [
    `${comment([title, 'Written by `stipule client`. Do not edit it: run the command again.', ...notes])}/* eslint-disable */`,
    `export type ApiClient = ${braces(methods, ';')};`,
    `export type ApiCredentials = ${braces(credentials.length > 0 ? credentials : ['[name: string]: never'], ';')};`,
    ...types.finish(),
    ...declarations,
    `/** Every error that an operation declares. */\nexport type ApiErrorBody =${indent([...errorTypes].map((type) => `\n| ${type}`).join(''))};`,
    ...pickRuntime(runtime, code.join('\n')),
    ...code,
  ];
  return { source: `${sections.join('\n\n')}\n`, skipped };
}
