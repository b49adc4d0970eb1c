export { bigint, type BigIntInput, type BigIntOptions } from './primitive/bigint.js';
export { boolean, type BooleanOptions } from './primitive/boolean.js';
export { never, nil } from './primitive/open.js';
export { integer, number, type NumberOptions } from './primitive/number.js';
export { any, type AnyOptions, mixed, unknown } from './primitive/open.js';
export { string } from './primitive/string.js';
export type { StringOptions } from './shared/text-kind.js';

export { codec } from './complex/codec.js';
export { literal, oneOf } from './complex/constants.js';
export { instanceOf } from './complex/instance-of.js';
export { lazy } from './complex/lazy.js';
export { list, type ListOptions } from './complex/list.js';
export { nested, type NestedOptions, type NestedSchema } from './complex/nested.js';
export { pattern } from './complex/pattern.js';
export { record, type RecordOptions } from './complex/record.js';
export { tuple, type TupleOptions } from './complex/tuple.js';
export { union, type UnionOptions } from './complex/union.js';

export { allOf } from './logic/all-of.js';
export { conditional } from './logic/conditional.js';
export { noneOf } from './logic/none-of.js';

export { bytes, type BytesOptions } from './format/bytes.js';
export { email, type EmailOptions } from './format/names.js';
export { hostname } from './format/names.js';
export { url, type UrlOptions } from './format/url.js';
export { uuid } from './format/names.js';

export type { TimeOptions } from './datetime/iso.js';
export { date, type DateOptions } from './datetime/date.js';
export { dateISO } from './datetime/iso.js';
export { datetimeISO } from './datetime/iso.js';
export { timeISO } from './datetime/iso.js';

export { file, type FileOptions } from './system/file.js';
export { ip, type IpInput, type IpOptions } from './system/ip.js';
export type { IpResolver } from './system/lookup.js';
