import { malformed, quoteName, tooLarge } from '../errors/http-error.js';
import { BYTES_TYPE, essenceOf, isJsonType, parameterOf } from '../media-type.js';
import { addValue, createValues, type Values } from '../fields/values.js';
import { decodeBytes, decodeText } from './charset.js';
import { CHARSET_FIELD } from './form.js';
import type { PartLimits } from './part-limits.js';

/** A part's headers by lower-case name, with one character for each byte. */
export type PartHeaders = Readonly<Record<string, readonly string[] | undefined>>;

/** One part of a multipart body, as far as it has arrived. */
export interface BodyPart {
  readonly name: string;
  readonly contentType: string | undefined;
  /** Undefined for a text field. */
  readonly fileName: string | undefined;
  readonly maxSize: number;
  bytes: Buffer;
  size: number;
}

const AFTER_BOUNDARY = ['\r\n', '\n', ' ', '\t'];
const UNCHANGED_ENCODINGS = new Set(['7bit', '8bit', 'binary']);

/** Gathers the parts of one request, and throws as soon as one is past a limit. */
export class PartCollector {
  readonly #parts: BodyPart[] = [];
  readonly #filesByField = new Map<string, number>();
  #files = 0;
  #fields = 0;
  #textSize = 0;

  constructor(
    private readonly limits: PartLimits,
    private readonly boundary: string,
    private readonly charset: string | undefined,
  ) {}

  /** Starts a part. */
  open(headers: PartHeaders): BodyPart {
    const disposition = headers['content-disposition']?.[0] ?? '';
    const name = this.#parameter(disposition, 'name');
    if (essenceOf(disposition) !== 'form-data' || name === undefined) throw unnamedPart();
    const encoding = headers['content-transfer-encoding']?.[0]?.trim().toLowerCase();
    if (encoding !== undefined && !UNCHANGED_ENCODINGS.has(encoding)) {
      throw malformed(`The part ${quoteName(name)} must have no Content-Transfer-Encoding.`);
    }

    const field = this.limits.named.has(name) ? name : (name.split('[', 1)[0] ?? name);
    const contentType = headers['content-type']?.[0];
    const fileName = this.#fileNameOf(disposition, field, contentType);
    // A browser sends an empty file input as a file without a name: it counts as no file.
    if (fileName === undefined || fileName === '') this.#countField(name);
    const { named, unnamedSize, textSize } = this.limits;
    const maxSize = fileName === undefined ? textSize : (named.get(field)?.size ?? unnamedSize);
    const part = { name, contentType, fileName, maxSize, bytes: Buffer.alloc(0), size: 0 };
    if (fileName !== undefined && fileName !== '') this.#countFile(field);
    this.#parts.push(part);
    return part;
  }

  /** Adds bytes to a part. */
  append(part: BodyPart, chunk: Buffer): void {
    const size = part.size + chunk.length;
    if (part.fileName === undefined) {
      this.#textSize += chunk.length;
      const { textSize } = this.limits;
      if (this.#textSize > textSize) {
        throw tooLarge(`The field ${quoteName(part.name)} takes the text past ${textSize} bytes.`);
      }
    } else if (size > part.maxSize) {
      throw tooLarge(`The file ${quoteName(part.name)} is larger than ${part.maxSize} bytes.`);
    } else if (part.fileName === '' && part.size === 0 && size > 0) {
      this.#countFile(part.name);
    }
    // One growing buffer: a list of chunks would cost far more than its bytes if they were tiny.
    if (size > part.bytes.length) {
      const room = Math.max(size, Math.min(2 * size, part.maxSize));
      part.bytes = Buffer.concat([part.bytes], room);
    }
    chunk.copy(part.bytes, part.size);
    part.size = size;
  }

  /** The texts and files by name, once the body is complete. */
  finish(): Values {
    const values = createValues();
    const announced = this.#parts.find(({ name }) => name === CHARSET_FIELD);
    const charset = this.charset ?? ((announced && contentOf(announced).toString()) || undefined);
    for (const part of this.#parts) {
      this.#refuseSwallowedParts(part);
      const { name, fileName, contentType } = part;
      if (fileName === undefined) {
        const declared = parameterOf(contentType ?? '', 'charset') ?? charset;
        addValue(
          values,
          name,
          decodeText(contentOf(part), declared, `The field ${quoteName(name)}`),
        );
      } else if (fileName !== '' || part.size > 0) {
        const type = contentType?.trim() ?? BYTES_TYPE;
        addValue(values, name, new File([contentOf(part)], fileName, { type }));
      }
    }
    return values;
  }

  /** After a bare line feed a boundary is none, and the next part would pass for content. */
  #refuseSwallowedParts(part: BodyPart): void {
    const content = contentOf(part);
    if (!AFTER_BOUNDARY.some((end) => content.includes(`\n--${this.boundary}${end}`))) return;
    throw malformed(`The part ${quoteName(part.name)} must end in CRLF before the next boundary.`);
  }

  #fileNameOf(disposition: string, field: string, contentType = ''): string | undefined {
    const path = extendedFileNameOf(disposition) ?? this.#parameter(disposition, 'filename');
    const mediaType = essenceOf(contentType);
    if (this.limits.named.has(field)) {
      // Some clients send bytes without a file name.
      if (path === undefined && mediaType !== '' && mediaType !== 'text/plain') return '';
    } else if (this.limits.textNames.has(field) && isJsonType(mediaType)) {
      // FormData can label a part as JSON only by making it a file.
      return undefined;
    }
    const name = path?.slice(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1);
    return name === '.' || name === '..' ? '' : name;
  }

  #parameter(disposition: string, key: string): string | undefined {
    const raw = parameterOf(disposition, key);
    if (raw === undefined) return undefined;
    const text = decodeBytes(Buffer.from(raw, 'latin1'), this.charset, `A part's ${key}`);
    // Browsers escape a quote this way. Line breaks are left escaped.
    return text.replaceAll('%22', '"');
  }

  #countField(name: string): void {
    const { fields } = this.limits;
    if (++this.#fields <= fields) return;
    throw tooLarge(`The field ${quoteName(name)} takes the form past ${fields} fields.`);
  }

  #countFile(field: string): void {
    const { files, named } = this.limits;
    const count = (this.#filesByField.get(field) ?? 0) + 1;
    const allowed = named.get(field)?.count ?? Infinity;
    this.#filesByField.set(field, count);
    if (count > allowed) {
      throw tooLarge(`The field ${quoteName(field)} has more files than the ${allowed} allowed.`);
    }
    if (++this.#files > files) {
      throw tooLarge(`The file ${quoteName(field)} is one more than the ${files} allowed.`);
    }
  }
}

/** The error for a part whose headers do not say which field it is. */
export function unnamedPart(): Error {
  return malformed(
    'A part lacks the header Content-Disposition: form-data; name="…", ' +
      'or its boundary is not followed by CRLF.',
  );
}

function contentOf({ bytes, size }: BodyPart): Buffer {
  return bytes.subarray(0, size);
}

/** `filename*=UTF-8''…`, which some libraries send beside an ASCII stand-in. */
function extendedFileNameOf(disposition: string): string | undefined {
  const escaped = /^utf-8'[^']*'(.*)$/i.exec(parameterOf(disposition, 'filename*') ?? '')?.[1];
  try {
    return escaped && decodeURIComponent(escaped);
  } catch {
    throw malformed("A part's filename* has bad percent-encoding.");
  }
}
