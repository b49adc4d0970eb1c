// Generates a TypeScript client from an OpenAPI 3 document, as one file that imports nothing.
import { groupBy } from '../json-schema/names.js';
import { type DocumentOperation, readDocument } from '../read-document.js';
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
  Constants,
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
  ...['AsyncGenerator', 'AsyncIterable', 'Blob', 'Date', 'Exclude', 'Partial', 'Promise'],
  ...['RequestInit', 'Response', 'Uint8Array', 'ApiClient', 'ApiCredentials', 'ApiErrorBody'],
];

const HEADER = 'Written by `stipule client`. Do not edit it: run the command again.';

const CREATE_CLIENT = `/** Makes a client. */
export function createClient(options: ApiOptions<ApiCredentials>): ApiClient {
  return connect(options, endpoints) as ApiClient;
}`;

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
 * Makes a function that returns a pattern of the paths which fit an operation's template, but which
 * a router gives to another. So `/users/{name}` is not called with "me" beside `/users/me`.
 */
function takenPaths(
  operations: readonly DocumentOperation[],
): (found: DocumentOperation) => string {
  const escape = (text: string): string => encodeURI(text).replace(/[$()*+.]/g, '\\$&');
  const segmentsOf = ({ path }: DocumentOperation): string[] =>
    path
      .replace(/#.*/, '')
      .split('/')
      .map((text) => text.split(/{.+?}/).map(escape).join('[^/]+'));
  // Where two paths first differ, a router tries `me`, then `{name}.json`, then `{name}`.
  const rankOf = (segment: string): number =>
    segment === '[^/]+' ? 2 : Number(segment.includes('['));
  const forkOf = (
    { method }: DocumentOperation,
    segments: string[],
    at: number,
    rank: number,
  ): string => [method, segments.length, rank, ...segments.slice(0, at)].join('/');
  const forks = groupBy(
    operations.flatMap((found) =>
      segmentsOf(found).map((segment, at, all) => ({
        all,
        fork: forkOf(found, all, at, rankOf(segment)),
      })),
    ),
    ({ fork }) => fork,
  );
  return (found) => {
    const segments = segmentsOf(found);
    const rivals = segments.flatMap((segment, at) =>
      [0, 1]
        .slice(0, rankOf(segment))
        .flatMap((rank) => forks.get(forkOf(found, segments, at, rank)) ?? []),
    );
    const overlaps = (rival: string[]): boolean =>
      rival.every((text, at) => text === segments[at] || rankOf(text) + rankOf(segments[at]!) > 0);
    return [
      ...new Set(rivals.filter(({ all }) => overlaps(all)).map(({ all }) => `^${all.join('/')}$`)),
    ].join('|');
  };
}

/** By scheme: its member of `ApiCredentials`, and a function that names its `ApiScheme`. */
function readSchemes({
  reader,
  constants,
}: Context): Map<string, [member: string, refer: () => string]> {
  const schemes: ReturnType<typeof readSchemes> = new Map();
  for (const [name, entry] of Object.entries(
    reader.object(reader.root.components, 'securitySchemes'),
  )) {
    const declaration = reader.object(entry);
    const { type, scheme, in: location, name: field, description } = declaration;
    // Stipule documents a bearer scheme with another word as an API key.
    const prefix = declaration['x-stipule-prefix'];
    const word = type === 'http' && !/^bearer$/i.test(String(scheme)) ? String(scheme) : 'Bearer';
    const isBasic = /^basic$/i.test(word);
    const before = quote(`${typeof prefix === 'string' ? prefix : word} `);
    const write = isBasic ? 'basicAuth' : `(token: string) => ${before} + token`;
    const place = type === 'apiKey' ? PLACES.get(String(location)) : 'headers';
    if (place === undefined || type === 'mutualTLS') continue;
    const target =
      type === 'apiKey' && prefix === undefined
        ? `${quote(String(field))}, String`
        : `'authorization', ${write}`;
    const credential = isBasic ? '{ username: string; password: string }' : 'string';
    const member = `${comment([prefix === undefined && description])}${key(name)}: ${credential}`;
    const value = `[${quote(name)}, '${place}', ${target}]`;
    schemes.set(name, [member, () => constants.nameFor(value, 'ApiScheme', `${name} scheme`)]);
  }
  return schemes;
}

function writeUnion(members: Iterable<string>): string {
  return indent([...members].map((member) => `\n| ${member}`).join(''));
}

/** The texts that occur more than once. Declared once, they cost the compiler much less. */
function repeatsIn(texts: readonly string[]): Set<string> {
  const groups = [...groupBy(texts, (text) => text)];
  return new Set(groups.filter(([, group]) => group.length > 1).map(([text]) => text));
}

function describeMethod(found: DocumentOperation, { reader }: Context): string {
  const { summary, description, deprecated, servers } = found.operation;
  const item = reader.object(reader.root.paths, found.path);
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
  const reader = readDocument(document);
  const runtime = readRuntime();
  const reserved = new Set([...RESERVED, ...runtime.keys()]);
  const pool = poolWithout(reserved);
  const models = new Models(reader);
  const types = new TypeWriter(reader, models, pool, (name) => reserved.has(name));
  const constants = new Constants(pool);
  const shapes = new ShapeWriter(models, constants);
  const context: Context = { reader, models, types, shapes, constants };

  const skipped: GeneratedClient['skipped'] = [];
  const operations = reader.operations.filter((found) => {
    const reason = findObstacle(found, context);
    if (reason !== undefined) skipped.push({ operation: labelOf(found), reason });
    return reason === undefined;
  });
  const names = nameMethods(operations);
  const taken = takenPaths(operations);
  const schemes = readSchemes(context);
  const responses = operations.map((found) => describeResponses(found, context));

  const declarations: string[] = [];
  const sharedFailures = new Map<string, string>();
  for (const union of repeatsIn(responses.map(({ failures }) => writeUnion(failures)))) {
    const statuses = union.match(/(?<=\| ApiFailure<)\d+/g) ?? [];
    sharedFailures.set(union, pool.derive(`Status${statuses.join('Or')}Failure`));
    declarations.push(`type ${sharedFailures.get(union)} =${union};`);
  }
  const sharedReaders = repeatsIn(responses.map(({ readers }) => readers));

  const methods: string[] = [];
  const endpoints = operations.map((found, index): [string, string] => {
    const name = names.get(found)!;
    const { successes, failures, readers } = responses[index]!;
    const request = describeRequest(found, context);
    const inputType = request.type && pool.derive(`${pascalCase(name)}Input`);
    const resultType = pool.derive(`${pascalCase(name)}Result`);
    if (inputType) declarations.push(`export type ${inputType} = ${request.type};`);
    const results = successes.concat(sharedFailures.get(writeUnion(failures)) ?? failures);
    declarations.push(`export type ${resultType} =${writeUnion(results)};`);
    const input = `input${request.isRequired ? '' : '?'}: ${inputType ?? '{ [key: string]: never }'}`;
    const signature = `(${input}, init?: RequestInit) => Promise<${resultType}>`;
    methods.push(`${describeMethod(found, context)}${key(name)}: ${signature}`);
    const pattern = taken(found);
    const auth = found.security
      .map((names) => Object.keys(names).flatMap((one) => schemes.get(one)?.[1]() ?? []))
      .flatMap((needed) => (needed.length > 0 ? `[${needed.join(', ')}]` : []));
    const sharedTable =
      sharedReaders.has(readers) &&
      constants.nameFor(readers, "ApiEndpoint['responses']", `${name} responses`);
    const endpoint = table([
      ...request.entries,
      ['taken', pattern && quote(pattern)],
      ['auth', auth.length > 0 && `[${[...new Set(auth)].join(', ')}]`],
      ['responses', sharedTable || readers],
    ]);
    return [name, endpoint];
  });

  const errorTypes = new Set(['ApiProblem', ...responses.flatMap((each) => each.errorTypes)]);
  const credentials = [...schemes.values()].map(([member]) => member);
  const code = [
    ...constants.finish(),
    `const endpoints: ApiTable<ApiEndpoint> = ${table(endpoints)};`,
    CREATE_CLIENT,
  ];
  const { title } = reader.object(reader.root.info);
  const notes = skipped.map(({ operation, reason }) => `${operation} has no method: ${reason}.`);
  const sections = [
    `${comment([title, HEADER, ...notes])}/* eslint-disable */`,
    `export type ApiClient = ${braces(methods, ';')};`,
    `export type ApiCredentials = ${braces(credentials.length > 0 ? credentials : ['[name: string]: never'], ';')};`,
    ...types.finish(),
    ...declarations,
    `/** Every error that an operation declares. */\nexport type ApiErrorBody =${writeUnion(errorTypes)};`,
    ...pickRuntime(runtime, code.join('\n')),
    ...code,
  ];
  return { source: `${sections.join('\n\n')}\n`, skipped };
}
