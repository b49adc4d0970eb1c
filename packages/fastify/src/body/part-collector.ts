import { malformed, tooLarge } from '../errors/http-error.js';
import type { DecodeSettings } from '../fields/decoding.js';
import type { FieldPlan } from '../fields/fields.js';
import { quoteField } from '../fields/hidden-keys.js';
import { UNESCAPED } from '../fields/source.js';
import { addValue, createValues } from '../fields/values.js';
import { BYTES_TYPE, essenceOf, isJsonType, parameterOf } from '../media-type.js';
import { uploadOptionsOf } from '../schemas/upload.js';
import { decodeText } from './charset.js';
import { CHARSET_FIELD, type ParsedFields } from './form.js';
import { GrowingBuffer } from './growing-buffer.js';
import { readPartHead, type PartHead, type PartHeaders } from './part-headers.js';
import { largestOf, type PartLimits } from './part-limits.js';
import { partUseOf, type PartUse } from './part-use.js';
import { createStrayBoundaryFinder } from './stray-boundary.js';
import type { TempFile } from './temp-files.js';

/** What a route's schema and the settings say about its multipart bodies. */
export interface MultipartPlan {
  readonly fields: FieldPlan;
  readonly limits: PartLimits;
  readonly settings: DecodeSettings;
}

/** One part of a multipart body, as far as it has arrived. `fileName` is undefined for a text. */
export interface BodyPart extends PartHead {
  readonly use: PartUse;
  readonly maxSize: number;
  readonly holdsStrayBoundary: (chunk: Buffer) => boolean;
  size: number;
  /** At most one of these holds the content. With neither, it is only counted. */
  memory: GrowingBuffer | undefined;
  disk: TempFile | undefined;
}

/** A hook may read a short undeclared text before validation strips it, such as a CSRF token. */
const LONGEST_UNDECLARED_TEXT = 16 * 1024;

/** Stands for a part that was not kept because its schema is sure to refuse it. */
const UNREAD = Symbol('stipule.unread');

/** Gathers the parts of one request, and throws as soon as one is past a limit. */
export class PartCollector {
  readonly #parts: BodyPart[] = [];
  readonly #filesByField = new Map<string, number>();
  #files = 0;
  #fields = 0;
  #textSize = 0;

  constructor(
    private readonly plan: MultipartPlan,
    private readonly boundary: string,
    private readonly charset: string | undefined,
    private readonly createTempFile: () => TempFile,
  ) {}

  /** Starts a part. */
  open(headers: PartHeaders): BodyPart {
    const { fields, limits, settings } = this.plan;
    const head = readPartHead(headers, this.charset, fields);
    const use = partUseOf(head.name, fields, settings.limits.depth, settings.strict);
    const fileName = fileNameOf(head, use);
    // A browser sends an empty file input as a file without a name: it counts as no file.
    if (fileName === undefined || fileName === '') this.#countField(head.name);
    else this.#countFile(use.field);
    const maxSize = fileName === undefined ? limits.textSize : this.#maxFileSize(use);
    const isInMemory = fileName === undefined || (use.takesFile && !isForDisk(use));
    const part: BodyPart = {
      ...head,
      fileName,
      use,
      maxSize,
      holdsStrayBoundary: createStrayBoundaryFinder(this.boundary),
      size: 0,
      memory: isInMemory ? new GrowingBuffer(maxSize) : undefined,
      disk: undefined,
    };
    this.#parts.push(part);
    return part;
  }

  /** Adds bytes to a part. Returns false if its file on disk is behind. */
  append(part: BodyPart, chunk: Buffer): boolean {
    if (chunk.length === 0) return true;
    this.#countBytes(part, chunk.length);
    if (part.holdsStrayBoundary(chunk)) {
      throw malformed(
        `The part ${this.#quote(part.name)} must end in CRLF before the next boundary.`,
      );
    }
    if (part.use.isDropped && part.size > LONGEST_UNDECLARED_TEXT) part.memory = undefined;
    part.memory?.append(chunk);
    if (part.fileName === undefined || !isForDisk(part.use)) return true;
    part.disk ??= this.createTempFile();
    // The splitter reuses the small buffer in which it keeps what may be the start of a boundary.
    const mayBeReused = chunk.length <= 3 * this.boundary.length + '\r\n--'.length;
    return part.disk.write(mayBeReused ? Buffer.from(chunk) : chunk);
  }

  /** The texts and files by name, once the body is complete. */
  async finish(): Promise<ParsedFields> {
    const values = createValues();
    const jsonTexts = new Map<string, Set<string>>();
    const announced = this.#parts.find(({ name }) => name === CHARSET_FIELD)?.memory;
    const charset = this.charset ?? (announced?.content.toString() || undefined);
    for (const part of this.#parts) {
      const { name, fileName, contentType = '', memory, use } = part;
      if (fileName === undefined && memory !== undefined) {
        const declared = parameterOf(contentType, 'charset') ?? charset;
        const text = decodeText(memory.content, declared, `The field ${this.#quote(name)}`);
        addValue(values, name, text);
        if (!isJsonType(essenceOf(contentType))) continue;
        jsonTexts.set(use.field, (jsonTexts.get(use.field) ?? new Set<string>()).add(text));
      } else if (fileName !== undefined && !use.isDropped && (fileName !== '' || part.size > 0)) {
        addValue(values, name, use.takesFile ? await toFile(part, fileName) : UNREAD);
      }
    }
    return { values, source: { ...UNESCAPED, jsonTexts } };
  }

  #quote(name: string): string {
    return quoteField(name, this.plan.fields);
  }

  #maxFileSize({ uploads, field }: PartUse): number {
    const { named, unnamedSize, fileSize } = this.plan.limits;
    if (uploads.length > 0) return largestOf(uploads, fileSize);
    return named.get(field)?.size ?? unnamedSize;
  }

  #countBytes(part: BodyPart, count: number): void {
    if (part.fileName === '' && part.size === 0) this.#countFile(part.use.field);
    part.size += count;
    if (part.fileName !== undefined) {
      if (part.size <= part.maxSize) return;
      throw tooLarge(`The file ${this.#quote(part.name)} is larger than ${part.maxSize} bytes.`);
    }
    const { textSize } = this.plan.limits;
    this.#textSize += count;
    if (this.#textSize <= textSize) return;
    throw tooLarge(`The field ${this.#quote(part.name)} takes the text past ${textSize} bytes.`);
  }

  #countField(name: string): void {
    const { fields } = this.plan.limits;
    if (++this.#fields <= fields) return;
    throw tooLarge(`The field ${this.#quote(name)} takes the form past ${fields} fields.`);
  }

  #countFile(field: string): void {
    const { files, named } = this.plan.limits;
    const count = (this.#filesByField.get(field) ?? 0) + 1;
    const allowed = named.get(field)?.count ?? Infinity;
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

/** Undefined if the part is to be read as text. */
function fileNameOf({ fileName, contentType = '' }: PartHead, use: PartUse): string | undefined {
  const mediaType = essenceOf(contentType);
  // FormData can label a part as JSON only by making it a file.
  if (use.isText && isJsonType(mediaType)) return undefined;
  // Some clients send bytes without a file name.
  const isBytes = use.uploads.length > 0 && mediaType !== '' && mediaType !== 'text/plain';
  return fileName ?? (isBytes ? '' : undefined);
}

function toFile({ disk, memory, contentType }: BodyPart, name: string): File | Promise<File> {
  const type = contentType?.trim() ?? BYTES_TYPE;
  return disk?.toFile(name, type) ?? new File(memory ? [memory.content] : [], name, { type });
}
