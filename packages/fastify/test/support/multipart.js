export const BOUNDARY = 'test-boundary';
export const MULTIPART = `multipart/form-data; boundary=${BOUNDARY}`;

/** The boundary and headers that open a part. */
export function partHead({ name, filename, type, extra = '' }) {
  const file = filename === undefined ? '' : `; filename="${filename}"`;
  const contentType = type === undefined ? '' : `Content-Type: ${type}\r\n`;
  const disposition = `Content-Disposition: form-data; name="${name}"${file}`;
  return `--${BOUNDARY}\r\n${disposition}\r\n${contentType}${extra}\r\n`;
}

/** A whole multipart body, from parts `{ name, value, filename?, type? }`. */
export function multipartBody(...parts) {
  const pieces = parts.flatMap((part) => [partHead(part), part.value, '\r\n']);
  return Buffer.concat([...pieces, `--${BOUNDARY}--\r\n`].map((piece) => Buffer.from(piece)));
}

/** A body with each `File` replaced by what can be compared of it. */
export async function describeFiles(value) {
  if (value instanceof File) {
    return { name: value.name, type: value.type, text: await value.text() };
  }
  if (Array.isArray(value)) return Promise.all(value.map(describeFiles));
  if (typeof value !== 'object' || value === null || value instanceof Date) return value;
  const values = await describeFiles(Object.values(value));
  return Object.fromEntries(Object.keys(value).map((key, index) => [key, values[index]]));
}
