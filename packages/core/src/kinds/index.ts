export { bigint, type BigIntInput, type BigIntOptions } from './primitive/number.js';
export { integer, number, type NumberOptions } from './primitive/number.js';
export { any, type AnyOptions, mixed, never, nil, unknown } from './primitive/simple.js';
export { boolean, type BooleanOptions, instanceOf } from './primitive/simple.js';
export { pattern, string, type StringOptions } from './primitive/string.js';

export { list, type ListOptions, tuple, type TupleOptions } from './complex/arrays.js';
export { literal, oneOf } from './complex/constants.js';
export { nested, type NestedOptions, type NestedSchema } from './complex/nested.js';
export { record, type RecordOptions } from './complex/record.js';
export { union, type UnionOptions } from './complex/union.js';
export { codec, lazy } from './complex/wrappers.js';

export { allOf } from './logic/all-of.js';
export { conditional, noneOf } from './logic/conditional.js';

export { bytes, type BytesOptions } from './format/bytes.js';
export { email, type EmailOptions, hostname, uuid } from './format/names.js';
export { url, type UrlOptions } from './format/url.js';

export {
  date,
  dateISO,
  type DateOptions,
  datetimeISO,
  timeISO,
  type TimeOptions,
} from './datetime.js';

export { file, type FileOptions } from './system/file.js';
export { ip, type IpInput, type IpOptions, type IpResolver } from './system/ip.js';
