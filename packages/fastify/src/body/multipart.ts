/*
 * Splits a multipart body into parts, and decides their limits, and whether and where each is kept.
 * A malformed part is an error, and is never skipped.
 */
import type { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { reflection, type Validator } from '@stipule/core';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { malformed, tooLarge } from '../errors.js';
import { type Pair, percentDecode, SentText } from '../fields/pairs.js';
import { type FieldPlan, type Shape, shapesUnder, withItems } from '../fields/plan.js';
import { BYTES_TYPE, essenceOf, isJsonType, parameterOf } from '../media-type.js';
import { isUpload, LARGEST_FILE, uploadOptionsOf } from '../schemas/bodies.js';
import type { Limits, RouteSetup } from '../settings.js';
import {
  alreadyReadError,
  appParserFor,
  bodyLimitOf,
  isUsedUp,
  passingOn,
  runParser,
  takesStream,
} from './parsers.js';
import { discardBody, GrowingBuffer, limitStream } from './streams.js';
import { type TempFile, TempFiles } from './temp-files.js';
import { decodeBytes, decodeText } from './text.js';

const LONGEST_BOUNDARY = 200;
/** The bytes of the headers of one part. */
const LONGEST_HEAD = 8 * 1024;
const BYTE_ORDER_MARK = '\xef\xbb\xbf';

/** Reads a multipart body into texts and files; undefined if it has no bytes at all. */
export type ReadMultipart = (reply: FastifyReply, payload: Readable) => Promise<Pair[] | undefined>;

export function createMultipartReader(fields: FieldPlan, route: RouteSetup): ReadMultipart {
  const plan = new MultipartPlan(fields, route);
  return async (reply, payload) => {
    const { request } = reply;
    const header = request.headers['content-type'] ?? '';
    const tempFiles = new TempFiles(reply, route);
    try {
      const source = isUsedUp(payload) ? await recover(request, payload, route) : payload;
      const body = limitStream(source, request, plan.totalSize);
      const charset = parameterOf(header, 'charset');
      const parts = new PartCollector(plan, charset, () => tempFiles.create(body));
      const splitter = new Splitter(boundaryOf(header), parts);
      body.on('data', (chunk: Buffer) => {
        try {
          if (!body.destroyed) splitter.write(chunk);
        } catch (error) {
          // Cast: the splitter and the collector throw only errors.
          body.destroy(error as Error);
        }
      });
      await finished(body);
      if (!body.readableDidRead) return undefined;
      if (splitter.isClosed) return await parts.finish();
      const causes =
        'it is cut off, its lines do not end in CRLF, or a part lacks the blank line after its headers';
      throw malformed(`The multipart body has no closing boundary: ${causes}.`);
    } catch (error) {
      discardBody(payload, reply);
      await tempFiles.removeAll();
      throw error;
    }
  };
}

/** A serverless host reads a body before the app does. Only the app's parser knows where it is. */
async function recover(
  request: FastifyRequest,
  payload: Readable,
  { server, internals }: RouteSetup,
): Promise<Buffer | Readable> {
  const added = appParserFor(
    request.headers['content-type'] ?? '',
    internals.parsersOf(server),
    server,
  );
  if (added === undefined || !takesStream(added)) throw alreadyReadError();
  const parser = passingOn(added, true, (body) => body);
  // Cast: this parser returns the bytes as it gets them.
  return (await runParser(parser, request, payload)) as Buffer | Readable;
}

function boundaryOf(contentType: string): string {
  const boundary = parameterOf(contentType, 'boundary');
  if (boundary && boundary.length <= LONGEST_BOUNDARY) return boundary;
  throw malformed(
    `The Content-Type needs a boundary of 1 to ${LONGEST_BOUNDARY} characters. ` +
      'With FormData, let the client set that header.',
  );
}

/** Finds the boundaries in a body, chunk by chunk, and hands what lies between them to a collector. */
class Splitter {
  /** Whether the closing boundary has come. Whatever follows it is ignored. */
  isClosed = false;
  /** How many bytes at the end of a chunk may be the start of a boundary. */
  readonly #overlap: number;
  readonly #firstBoundary: RegExp;
  readonly #laterBoundary: RegExp;
  #isInPart = false;
  /** The bytes that may be the start of a boundary, or a boundary whose headers are incomplete. */
  #held: Buffer = Buffer.from('\n');
  /** How many of the next bytes are the blank line after a part's headers. */
  #blankLine = 0;

  constructor(
    boundary: string,
    private readonly parts: PartCollector,
  ) {
    this.#overlap = `${BYTE_ORDER_MARK}--${boundary}`.length;
    const marker = `--${boundary.replace(/\W/g, '\\$&')}`;
    this.#firstBoundary = new RegExp(`(?:\n|${BYTE_ORDER_MARK})${marker}`, 'g');
    // A boundary must follow CRLF. After a bare LF, the next part would become this one's content.
    this.#laterBoundary = new RegExp(`\r\n${marker}|\n${marker}(?=[ \t\r\n])`, 'g');
  }

  write(chunk: Buffer): void {
    if (this.isClosed) return;
    const bytes = Buffer.concat([this.#held, chunk]);
    // With one character for each byte, a position in the text is one in the bytes.
    const text = bytes.toString('latin1');
    let at = 0;
    while (!this.isClosed) {
      const boundary = this.#isInPart ? this.#laterBoundary : this.#firstBoundary;
      boundary.lastIndex = at;
      const found = boundary.exec(text);
      const end = found?.index ?? Math.max(at, bytes.length - this.#overlap);
      this.#passContent(bytes.subarray(at, end));
      at = end;
      if (found === null) break;
      if (this.#isInPart && text[at] === '\n') throw this.parts.bareLineFeedError();

      const headStart = boundary.lastIndex;
      this.isClosed = text.startsWith('--', headStart);
      if (this.isClosed) break;
      const headEnd = text.indexOf('\r\n\r\n', headStart);
      if ((headEnd === -1 ? text.length - '\r\n\r'.length : headEnd) - headStart > LONGEST_HEAD) {
        throw tooLarge(`The headers of a part are larger than ${LONGEST_HEAD} bytes.`);
      }
      if (headEnd === -1) break;
      this.parts.open(text.slice(headStart, headEnd));
      this.#isInPart = true;
      // In a part without content, the CRLF of the blank line may be that of the next boundary.
      this.#blankLine = '\r\n'.length;
      at = headEnd + '\r\n'.length;
    }
    this.#held = bytes.subarray(at);
  }

  #passContent(bytes: Buffer): void {
    const content = bytes.subarray(this.#blankLine);
    this.#blankLine = Math.max(0, this.#blankLine - bytes.length);
    if (this.#isInPart && content.length > 0) this.parts.append(content);
  }
}

/** What the schema will do with the part that has some name. */
interface PartUse {
  /** The name without its brackets. */
  readonly field: string;
  /** Whether the schema strips the part unseen. */
  readonly isDropped: boolean;
  /** Whether a file there can reach the handler. */
  readonly takesFile: boolean;
  /** Whether a schema describes it, and that is no `upload()`. */
  readonly isText: boolean;
  readonly uploads: readonly Validator[];
}

interface Part {
  readonly name: string;
  readonly contentType: string;
  /** The header that holds the file's name, whose charset may be announced by a later part. */
  readonly disposition: string;
  readonly isFile: boolean;
  /** A browser sends an empty file input as a file without a name or content, which is no file. */
  readonly isUnnamed: boolean;
  readonly use: PartUse;
  readonly maxSize: number;
  size: number;
  /** At most one of these holds the content. With neither, it is only counted. */
  memory: GrowingBuffer | undefined;
  disk?: TempFile;
}

/** The bytes allowed on average for the boundary and the headers of a part. */
const PART_OVERHEAD = 1024;
/** A hook may read a short undeclared text before validation strips it, such as a CSRF token. */
const LONGEST_UNDECLARED_TEXT = 16 * 1024;
/** Stands for a part that was not kept because its schema is sure to reject it. */
const UNREAD = Symbol('stipule.unread');

/** Combines the limits of a schema's uploads with those of the plugin, the app and the route. */
class MultipartPlan {
  /** The plugin's limits, with `files` raised to as many as the schema declares. */
  readonly limits: Limits;
  /** The most files under a field's name, where the `maxLength` of a list decides that. */
  readonly fileCounts = new Map<string, number>();
  /** The bytes of all names and text fields together. */
  readonly textSize: number;
  /** The bytes of the whole body. */
  readonly totalSize: number;

  constructor(
    readonly fields: FieldPlan,
    { server, options, settings: { limits } }: RouteSetup,
  ) {
    let declaredFiles = 0;
    for (const [name, shape] of fields.shape.named) {
      const uploads = uploadsIn(shape);
      if (uploads.length === 0) continue;
      const count = mostFilesIn(shape, uploads);
      if (count > 0 && Number.isFinite(count)) this.fileCounts.set(name, count);
      declaredFiles += this.fileCounts.get(name) ?? 1;
    }
    const files = Math.max(limits.files, declaredFiles);
    const largest = Math.max(limits.fileSize, largestOf(uploadsIn(fields.shape), limits));
    const overhead = (files + limits.fields) * PART_OVERHEAD;
    this.limits = { ...limits, files };
    this.textSize = options.bodyLimit ?? bodyLimitOf(server);
    this.totalSize = options.bodyLimit ?? files * largest + this.textSize + overhead;
  }
}

function uploadsIn({ schemas }: Shape): Validator[] {
  const uploads: Validator[] = [];
  for (const schema of schemas) {
    reflection.walkValue(schema, (one) => void (isUpload(one) && uploads.push(one)));
  }
  return uploads;
}

function largestOf(uploads: readonly Validator[], { fileSize }: Limits): number {
  const sizes = uploads.map((one) => uploadOptionsOf(one).maxSize ?? fileSize);
  return Math.min(sizes.length > 0 ? Math.max(...sizes) : fileSize, LARGEST_FILE);
}

/** The most files that a list allows. In a list of objects, each must be a field of the item. */
function mostFilesIn(list: Shape, uploads: readonly Validator[]): number {
  const lengths = list.concrete
    .filter((one) => reflection.getLayout(one) === 'array')
    .map((one) => reflection.getOptions<{ maxLength?: unknown }>(one).maxLength);
  const items = Math.max(0, ...lengths.map((one) => (typeof one === 'number' ? one : Infinity)));
  if (list.items.every((item) => !item.isContainer)) return items;
  const fields = list.items.flatMap((item) => [...item.named.values()]);
  const perItem = fields.filter((field) => field.concrete.some(isUpload)).length;
  return perItem === uploads.length ? items * perItem : Infinity;
}

/** Follows a part's name into the schema, before any of its content has come. */
function useOf(name: string, { fields, limits }: MultipartPlan): PartUse {
  const { base: field, keys } = fields.parseName(name);
  const unused = { field, isDropped: false, takesFile: false, isText: false, uploads: [] };
  if (keys === undefined || keys.length > limits.depth) return unused;

  let holders = [fields.shape];
  let shapes = withItems([fields.fieldFor(field)?.shape]);
  const isReadOnly = (): boolean => shapes[0]?.traits.isReadOnly === true;
  for (const key of keys) {
    if (shapes.length === 0 || isReadOnly()) break;
    holders = shapes;
    shapes = shapesUnder(holders, key);
  }
  if (isReadOnly()) return { ...unused, isDropped: true };
  const isKept = holders.some(({ traits }) => traits.keepsUnknownKeys);
  if (shapes.length === 0) {
    const strips = (holder: Shape): boolean =>
      holder.isContainer && !holder.traits.rejectsUnknownKeys;
    return { ...unused, takesFile: isKept, isDropped: !isKept && holders.every(strips) };
  }
  const uploads = shapes.flatMap(({ concrete }) => concrete.filter(isUpload));
  // Another member of a union may keep the key that this one describes.
  const isKeptElsewhere = isKept && holders.some(({ concrete }) => concrete.length > 1);
  const takesFile = isKeptElsewhere || shapes.some(({ traits }) => traits.takesFile);
  return { ...unused, takesFile, isText: uploads.length === 0, uploads };
}

/** Gathers the parts of one request, and throws as soon as one is past a limit. */
class PartCollector {
  readonly #parts: Part[] = [];
  readonly #filesByField = new Map<string, number>();
  #files = 0;
  #fields = 0;
  #textSize = 0;

  constructor(
    private readonly plan: MultipartPlan,
    private charset: string | undefined,
    private readonly createTempFile: () => TempFile,
  ) {}

  /** Starts a part. `head` is the rest of the boundary's line and the headers, in Latin-1. */
  open(head: string): void {
    this.#closePart();
    const headers = parseHeaders(head);
    const disposition = headers.get('content-disposition') ?? '';
    const name = textParameter(disposition, 'name', this.charset);
    if (essenceOf(disposition) !== 'form-data' || name === undefined) {
      throw malformed(
        'A part lacks the header Content-Disposition: form-data; name="…", ' +
          'or its boundary is not followed by CRLF.',
      );
    }
    if (!/^(?:7bit|8bit|binary)$/i.test(headers.get('content-transfer-encoding') ?? 'binary')) {
      throw malformed(`The part ${this.#quote(name)} must have no Content-Transfer-Encoding.`);
    }
    const use = useOf(name, this.plan);
    const contentType = headers.get('content-type') ?? '';
    const fileName = parameterOf(disposition, 'filename*') ?? parameterOf(disposition, 'filename');
    const isFile = holdsFile(essenceOf(contentType), fileName !== undefined, use);
    this.#countText(name, name.length);
    if (isFile && fileName) this.#countFile(use.field);
    else this.#countField(name);
    const maxSize = isFile ? largestOf(use.uploads, this.plan.limits) : this.plan.textSize;
    const isInMemory = !isFile || (use.takesFile && !isForDisk(use));
    const memory = isInMemory ? new GrowingBuffer(maxSize) : undefined;
    const about = { name, contentType, disposition, isFile, isUnnamed: !fileName, use };
    this.#parts.push({ size: 0, maxSize, memory, ...about });
  }

  /** Adds bytes to the open part. */
  append(chunk: Buffer): void {
    const part = this.#parts.at(-1);
    if (part === undefined) return;
    if (!part.isFile) this.#countText(part.name, chunk.length);
    else if (part.isUnnamed && part.size === 0) this.#countFile(part.use.field);
    part.size += chunk.length;
    if (part.size > part.maxSize) {
      throw tooLarge(`The file ${this.#quote(part.name)} is larger than ${part.maxSize} bytes.`);
    }
    if (part.use.isDropped && part.size > LONGEST_UNDECLARED_TEXT) part.memory = undefined;
    part.memory?.append(chunk);
    if (part.isFile && isForDisk(part.use)) (part.disk ??= this.createTempFile()).write(chunk);
  }

  /** The error for a boundary that follows the open part after a line feed alone. */
  bareLineFeedError(): Error {
    const name = this.#quote(this.#parts.at(-1)?.name ?? '');
    return malformed(`The part ${name} must end in CRLF before the next boundary.`);
  }

  /** The texts and files in their order, once the body is complete. */
  async finish(): Promise<Pair[]> {
    this.#closePart();
    const pairs: Pair[] = [];
    for (const part of this.#parts.splice(0)) {
      const { name, contentType, memory, use } = part;
      const isJson = isJsonType(essenceOf(contentType));
      if (isJson && part.isUnnamed && part.size === 0 && name.endsWith('[]')) {
        // As `tags[]` does in a query, it stands for the empty list, also for one of files.
        pairs.push([name, new SentText('', { isBare: true })]);
      } else if (!part.isFile && memory !== undefined) {
        const charset = parameterOf(contentType, 'charset') ?? this.charset;
        const text = decodeText(memory.content, charset, `The field ${this.#quote(name)}`);
        pairs.push([name, new SentText(text, { isJson })]);
      } else if (part.isFile && !use.isDropped && (!part.isUnnamed || part.size > 0)) {
        pairs.push([name, use.takesFile ? await this.#toFile(part) : UNREAD]);
      }
      // A file has its own copy.
      part.memory = undefined;
    }
    return pairs;
  }

  #closePart(): void {
    const part = this.#parts.at(-1);
    part?.disk?.end();
    if (part?.name === '_charset_') this.charset ??= part.memory?.content.toString() || undefined;
  }

  #toFile({ disposition, contentType, disk, memory }: Part): File | Promise<File> {
    const path =
      extendedFileNameOf(disposition) ?? textParameter(disposition, 'filename', this.charset) ?? '';
    const last = path.split(/[/\\]/).at(-1) ?? '';
    const name = last === '.' || last === '..' ? '' : last;
    const type = contentType || BYTES_TYPE;
    return disk?.toFile(name, type) ?? new File(memory ? [memory.content] : [], name, { type });
  }

  #quote(name: string): string {
    return this.plan.fields.quote(name);
  }

  #countText(name: string, size: number): void {
    const { textSize } = this.plan;
    if ((this.#textSize += size) <= textSize) return;
    throw tooLarge(`The field ${this.#quote(name)} takes the text past ${textSize} bytes.`);
  }

  #countField(name: string): void {
    const { fields } = this.plan.limits;
    if (++this.#fields <= fields) return;
    throw tooLarge(`The field ${this.#quote(name)} takes the form past ${fields} fields.`);
  }

  #countFile(field: string): void {
    const { files } = this.plan.limits;
    const count = (this.#filesByField.get(field) ?? 0) + 1;
    const allowed = this.plan.fileCounts.get(field) ?? Infinity;
    this.#filesByField.set(field, count);
    if (count > allowed) {
      throw tooLarge(`The field ${this.#quote(field)} has more files than the ${allowed} allowed.`);
    }
    if (++this.#files > files) {
      throw tooLarge(`The file ${this.#quote(field)} is one more than the ${files} allowed.`);
    }
  }
}

function isForDisk({ uploads }: PartUse): boolean {
  return uploads.some((one) => uploadOptionsOf(one).storage === 'disk');
}

function holdsFile(mediaType: string, hasFileName: boolean, use: PartUse): boolean {
  // FormData can label a part as JSON only by making it a file.
  if (use.isText && isJsonType(mediaType)) return false;
  // Some clients send bytes without a file name.
  return hasFileName || (use.uploads.length > 0 && mediaType !== '' && mediaType !== 'text/plain');
}

/** A part's headers by their lower-case names. Of a repeated header, the first counts. */
function parseHeaders(head: string): Map<string, string> {
  const headers = new Map<string, string>();
  const [padding = '', ...lines] = head.split(/\r\n(?![ \t])/);
  // RFC 2046 lets spaces and tabs follow a boundary.
  if (!/^[ \t]*$/.test(padding)) return headers;
  for (const line of lines) {
    const [, name, value] = /^([^:\n]+):(.*)$/.exec(line.replaceAll('\r\n', '')) ?? [];
    if (name === undefined || value === undefined) {
      throw malformed('A part has a malformed header.');
    }
    if (!headers.has(name.toLowerCase())) headers.set(name.toLowerCase(), value.trim());
  }
  return headers;
}

function textParameter(disposition: string, key: string, charset?: string): string | undefined {
  const raw = parameterOf(disposition, key);
  if (raw === undefined) return undefined;
  const text = decodeBytes(Buffer.from(raw, 'latin1'), charset, `A part's ${key}`);
  // Browsers escape a quote this way. Line breaks are left escaped.
  return text.replaceAll('%22', '"');
}

/** `filename*=UTF-8''…`, which some libraries send beside an ASCII stand-in. */
function extendedFileNameOf(disposition: string): string | undefined {
  const escaped = /^utf-8'[^']*'(.*)$/i.exec(parameterOf(disposition, 'filename*') ?? '')?.[1];
  const name = escaped && percentDecode(escaped);
  if (escaped && name === undefined) {
    throw malformed("A part's filename* has bad percent-encoding.");
  }
  return name;
}
