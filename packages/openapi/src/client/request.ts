// The request of an operation: the type of a method's input, and how the runtime writes each part.
import {
  type DocumentObject,
  type DocumentOperation,
  type DocumentParameter,
  styleIn,
} from '../read-document.js';
import { type Field, type Model, type ObjectModel, UNKNOWN } from './model.js';
import { type Context, contentOf, isJson, isJsonLines, itemOf } from './response.js';
import { braces, comment, quote, table } from './source.js';

/** What the client has for an operation's request. */
export interface Request {
  /** Undefined if it takes no input. */
  readonly type: string | undefined;
  readonly isRequired: boolean;
  /** The entries of the runtime's `ApiEndpoint`. */
  readonly entries: [string, string][];
}

type Body = readonly [mediaType: string, type: string, writer: string];

/** Of several ways to send a body, the default is the first in this order. */
const WRITERS = ['writeJson', 'writeMultipart', 'writeForm', 'writeLines', 'writeRaw'];

/** A parameter's location, and the member of the input that has it. */
export const PLACES = new Map([
  ['path', 'params'],
  ['query', 'query'],
  ['header', 'headers'],
  ['cookie', 'cookies'],
]);

const AS_JSON = "{ as: 'json' }";
const PLACEHOLDER = /\{(.+?)\}/g;
const SEPARATORS = new Map<unknown, string>([
  ['form', ','],
  ['spaceDelimited', '%20'],
  ['pipeDelimited', '|'],
]);
const STYLES = new Map<string, readonly unknown[]>([
  ['path', ['simple', 'label', 'matrix']],
  ['query', [...SEPARATORS.keys(), 'deepObject']],
  ['header', ['simple']],
  ['cookie', ['form', 'cookie']],
]);

/** Why `fetch` cannot make the request, if it cannot. */
export function findObstacle(
  { method, path, operation, parameters }: DocumentOperation,
  { reader }: Context,
): string | undefined {
  if (/^(TRACE|TRACK|CONNECT)$/.test(method) || !/^[\w-]+$/.test(method)) {
    return 'fetch does not allow the method';
  }
  if (!/^\/(?!\/)[^?\\\p{Cc}]*$/u.test(path)) return 'its path is not the path of a URL';
  if (/^(GET|HEAD)$/.test(method) && reader.object(operation.requestBody).required === true) {
    return 'fetch cannot send a body with the method';
  }
  for (const { name, in: location, style } of parameters) {
    const styles = STYLES.get(location);
    if (styles === undefined) {
      return `the parameter "${name}" is in "${location}", which is not supported`;
    }
    if (style !== undefined && !styles.includes(style)) {
      return `the parameter "${name}" has a style that is not allowed in "${location}"`;
    }
  }
  return undefined;
}

/** What goes before a parameter's value in a path. */
function prefixOf({ name, style, explode }: DocumentObject, isObject: boolean): string {
  if (style !== 'matrix') return style === 'label' ? '.' : '';
  return explode && isObject ? ';' : `;${encodeURIComponent(String(name))}=`;
}

/** The runtime's `ApiStyle` of a parameter or a form field. */
function styleOf(
  declared: DocumentObject,
  model: Model,
  location: string,
  { models }: Context,
  isMisread: string | undefined,
): string {
  const isJoined = location === 'path' || location === 'header';
  const [style, explode] = styleIn(location, declared);
  const isObject = models.mayBe(model, 'object');
  const isList = models.mayBe(model, 'array');
  let as: string | undefined;
  let separator: string | undefined;
  if (isJoined) separator = (explode && prefixOf(declared, isObject)) || ',';
  else if (style === 'deepObject') as = isList ? 'brackets' : undefined;
  else if (!explode) separator = SEPARATORS.get(style) ?? ',';
  else if (isObject) as = 'spread';
  else if (isList && model.kind === 'union' && model.isOrdered) {
    // Without brackets, a list of one could be read as another member.
    if (models.variants(model).some(({ kind }) => !/array|null/.test(kind))) as = 'brackets';
  }
  if (location === 'multipart') separator &&= decodeURI(separator);
  return table([
    ['as', as && quote(as)],
    ['separator', (isObject || isList) && separator && quote(separator)],
    ['assign', isJoined && isObject && explode && "'='"],
    ['isMisread', isMisread],
  ]);
}

/** The test for a value that the server would not read as it was given, if there can be one. */
function misreadingOf(
  { name, in: location }: DocumentParameter,
  model: Model,
  path: string,
  context: Context,
): string | undefined {
  const [, after = ''] = location === 'path' ? path.split(`{${name}}`) : [];
  const next = /^[^/{]+(?={)/.exec(after)?.[0];
  // In `{from}-{to}`, a server ends the first value at the first dash.
  if (next) return `(value) => toJson(value).includes(${quote(next)})`;
  // In a header, a quote that is left open takes in the next comma.
  const isJoined = location === 'header' && context.models.mayBe(model, 'array', 'object');
  const open = `(value) => entriesOf(value).flat().some((text) => String(text).split('"').length % 2 === 0)`;
  return context.shapes.misreading(model) ?? (isJoined ? open : undefined);
}

function stylesTable(styles: Iterable<readonly [string, string]>): string {
  return table([...styles].filter(([, style]) => style !== '{}')).replace(/^{}$/, '');
}

/** The parameters of one location as one object, and the table of their styles. */
function readParameters(
  parameters: readonly DocumentParameter[],
  path: string,
  isJoint: boolean,
  context: Context,
): [ObjectModel, string] {
  const styles = new Map<string, string>();
  const fields: Field[] = [];
  let record: ObjectModel | undefined;
  for (const parameter of parameters) {
    const { name, in: location, style, explode } = parameter;
    const [[mediaType = '', media = parameter] = []] = contentOf(parameter, context);
    const model = context.models.read(media.schema);
    // Stipule documents a query that is a record as one parameter, whose entries are spread.
    const isSpread = /^query_*$/.test(name) && style === 'form' && explode === true;
    if (isSpread && model.kind === 'object' && model.fields.length === 0) {
      record = model;
      continue;
    }
    const isMisread = isJoint ? undefined : misreadingOf(parameter, model, path, context);
    styles.set(
      name,
      isJson(mediaType) ? AS_JSON : styleOf(parameter, model, location, context, isMisread),
    );
    // A browser sends its cookies by itself.
    const isRequired =
      location === 'path' || (parameter.required === true && location !== 'cookie');
    fields.push({ name, model, isRequired, source: parameter });
  }
  return [{ kind: 'object', patterns: [], ...record, fields }, stylesTable(styles)];
}

function formStyles(media: DocumentObject, location: string, context: Context): string {
  const { reader, models } = context;
  const encodings = new Map(Object.entries(reader.object(media.encoding)));
  const objects = models
    .variants(models.read(media.schema))
    .filter((each) => each.kind === 'object');
  const styles = objects
    .flatMap(({ fields }) => fields)
    .map(({ name, model }): [string, string] => {
      const encoding = reader.object(encodings.get(name));
      const items = models
        .variants(model)
        .map((each) => (each.kind === 'array' ? each.rest : each));
      const holds = (kind: Model['kind']): boolean =>
        items.some((item) => models.mayBe(item, kind));
      // Without a style, OpenAPI has a field sent in its media type, which for an object is JSON.
      const wantsJson =
        'contentType' in encoding ? isJson(String(encoding.contentType)) : holds('object');
      const isJsonText =
        wantsJson && !('style' in encoding || 'explode' in encoding || holds('binary'));
      // In a union, the other fields decide how this one is read.
      const isMisread = objects.length > 1 ? undefined : context.shapes.misreading(model);
      return [name, isJsonText ? AS_JSON : styleOf(encoding, model, location, context, isMisread)];
    });
  return stylesTable(new Map(styles));
}

/** One way to send the body. `others` are the media types of all the ways. */
function readBody(
  mediaType: string,
  media: DocumentObject,
  others: string[],
  context: Context,
): Body {
  const { models, types } = context;
  const model = models.read(media.schema);
  const isBinary = models.mayBe(model, 'binary');
  const hasParts = models.mayBe(model, 'object', 'array');
  const form: Model = model === UNKNOWN ? { kind: 'object', fields: [], patterns: [] } : model;
  if (mediaType.startsWith('multipart/') && models.mayBe(form, 'object')) {
    const settings = [
      quote(mediaType.replace('*', 'form-data')),
      formStyles(media, 'multipart', context),
    ];
    return [
      mediaType,
      types.write(form, 'multipart'),
      `writeMultipart(${settings.filter(Boolean).join(', ')})`,
    ];
  }
  if (mediaType === 'application/x-www-form-urlencoded' && models.mayBe(form, 'object')) {
    return [
      mediaType,
      types.write(form, 'request'),
      `writeForm(${formStyles(media, 'query', context)})`,
    ];
  }
  if (!isBinary && isJsonLines(mediaType)) {
    const list: Model = { kind: 'array', prefix: [], min: 0, rest: itemOf(media, context) };
    return [mediaType, types.write(list, 'request'), 'writeLines'];
  }
  if (!isBinary && (isJson(mediaType) || (mediaType === '*/*' && hasParts))) {
    const concrete = mediaType.includes('*') ? 'application/json' : mediaType;
    const writer = context.shapes.needsCare(model) ? 'writeJson' : 'writeJsonAsIs';
    return [concrete, types.write(model, 'request'), writer];
  }
  // The caller writes a format such as XML.
  const isText = mediaType.startsWith('text/');
  let type = isBinary && !isText ? 'Blob' : 'Blob | string';
  if (!isBinary && !hasParts && model !== UNKNOWN) type = types.write(model, 'request');
  const accepted = others
    .map((each) => each.replace(/[^\w/*-]/g, '.').replaceAll('*', '.+'))
    .join('|');
  const otherwise = mediaType.replace(/.*\*.*/, isText ? 'text/plain' : 'application/octet-stream');
  return [mediaType, type, `writeRaw(${quote(`^(${accepted})(;|$)`)}, ${quote(otherwise)})`];
}

function readBodies(requestBody: DocumentObject, context: Context): Body[] {
  const content = contentOf(requestBody, context);
  const mediaTypes = content.map(([mediaType]) => mediaType);
  const bodies = content.map(([type, media]) => readBody(type, media, mediaTypes, context));
  const rank = ([, , writer]: Body): number => WRITERS.findIndex((name) => writer.startsWith(name));
  return [...new Map(bodies.map((body) => [body[0], body])).values()].sort(
    (a, b) => rank(a) - rank(b),
  );
}

/** Describes the request of an operation for which `findObstacle` finds nothing. */
export function describeRequest(found: DocumentOperation, context: Context): Request {
  const { reader, models, types } = context;
  const { method, operation } = found;
  // A fragment only keeps apart two operations that have one path.
  let path = found.path.replace(/#.*/, '');
  const placeholders = new Set([...path.matchAll(PLACEHOLDER)].map(([, name]) => name!));
  const joint = reader.object(operation['x-stipule-parameters']);
  const members: string[] = [];
  const entries: Request['entries'] = [];
  let isRequired = false;

  for (const [location, place] of PLACES) {
    let parameters = found.parameters.filter((parameter) => parameter.in === location);
    if (location === 'path') {
      const declared = new Map(parameters.map((parameter) => [parameter.name, parameter]));
      parameters = [...placeholders].map(
        (name) => declared.get(name) ?? { name, in: location, schema: { type: 'string' } },
      );
    }
    // Stipule gives the whole schema where the parameters depend on each other.
    const whole = location === 'path' ? undefined : joint[location];
    if (parameters.length === 0 && whole === undefined) continue;
    const [model, styles] = readParameters(parameters, path, whole !== undefined, context);
    const isNeeded = model.fields.some((field) => field.isRequired);
    members.push(
      `${place}${isNeeded ? '' : '?'}: ${types.write(whole ? models.read(whole) : model, 'request')}`,
    );
    entries.push([place, styles]);
    isRequired ||= isNeeded;
    for (const { name, source, model: each } of location === 'path' ? model.fields : []) {
      const prefix = prefixOf(source, models.mayBe(each, 'object'));
      path = path.replaceAll(`{${name}}`, (placeholder) => prefix + placeholder);
    }
  }
  entries.unshift(['method', quote(method)], ['path', quote(path)]);

  const requestBody = /^(GET|HEAD)$/.test(method) ? {} : reader.object(operation.requestBody);
  const bodies = readBodies(requestBody, context);
  if (bodies.length === 0) {
    return { type: members.length > 0 ? braces(members, ';') : undefined, isRequired, entries };
  }
  const needsBody = requestBody.required === true;
  const choices = bodies.map(([mediaType, type], index) => [
    bodies.length > 1 && `contentType${index === 0 ? '?' : ''}: ${quote(mediaType)}`,
    `${comment([requestBody.description])}body${needsBody ? '' : '?'}: ${type}`,
  ]);
  const writers = table(bodies.map(([mediaType, , writer]) => [mediaType, writer]));
  entries.push(['body', context.constants.nameIfCommon(writers, 'ApiWriter')]);
  const type = choices.map((choice) => braces([...members, ...choice], ';')).join(' | ');
  return { type, isRequired: isRequired || needsBody, entries };
}
