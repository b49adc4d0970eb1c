import { entryIn, isPlainObject } from '@stipule/core/internal';
import loadYaml from './load-yaml.cjs';

const OPTIONS = { aliasDuplicateObjects: false, compat: 'yaml-1.1', lineWidth: 0 };
const STEP = '  ';

/** A document as YAML. Text that a YAML 1.1 reader would misread, such as `no`, is quoted. */
export function toYaml(document: object): string {
  const { stringify } = loadYaml();
  // The library needs hundreds of bytes for each node, and a large document has millions. So it
  // writes only each distinct key and scalar, and the nesting is added here.
  const writeKey = cached((key) =>
    stringify(new Map([[key, 0]]), OPTIONS).slice(0, -' 0\n'.length),
  );
  const writeScalar = cached((value) => stringify([value], OPTIONS).slice('- '.length));

  function writeBlock(block: object, indent: string): string {
    const inner = indent + STEP;
    const writeItem = (item: unknown): string =>
      isBlock(item)
        ? writeBlock(item, inner).slice(inner.length)
        : shift(writeScalar(item ?? null), indent);
    if (Array.isArray(block)) return block.map((item) => `${indent}- ${writeItem(item)}`).join('');
    const lines = Object.entries(block).map(([key, value]) => {
      if (value === undefined) return '';
      const text = isBlock(value) ? `\n${writeBlock(value, inner)}` : ` ${writeItem(value)}`;
      return indent + shift(writeKey(key), indent) + text;
    });
    return lines.join('');
  }

  return isBlock(document) ? writeBlock(document, '') : stringify(document, OPTIONS);
}

/** Whether the value is a list or an object that takes lines of its own, as all but empty ones do. */
function isBlock(value: unknown): value is object {
  if (Array.isArray(value)) return value.length > 0;
  return isPlainObject(value) && Object.values(value).some((member) => member !== undefined);
}

/** Indents the lines of a text after its first. */
function shift(text: string, indent: string): string {
  return text.replace(/\n(?=[^\n])/g, `\n${indent}`);
}

function cached(write: (value: unknown) => string): (value: unknown) => string {
  const texts = new Map<unknown, string>();
  return (value) =>
    typeof value === 'object' && value !== null
      ? write(value)
      : entryIn(texts, value, () => write(value));
}
