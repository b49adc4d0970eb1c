/*
 * Gives named texts the structure that their schema expects, from brackets, delimiters and JSON.
 * The texts themselves are decoded by the schema. What could be meant in two ways is rejected.
 */
import { any, boolean, type Issue, type Path, reflection, SchemaError, test } from '@stipule/core';
import { shorten, writeProperty } from '@stipule/core/internal';
import secureJson from 'secure-json-parse';
import type { RouteSetup } from '../settings.js';
import { poisoningOptionsOf, restoreExactIntegers } from './json.js';
import {
  createValues,
  groupByName,
  isValues,
  type Pair,
  percentDecode,
  plain,
  SentText,
  splitAssignment,
  toValues,
  unescapeQuery,
  type Values,
} from './pairs.js';
import { type Field, type FieldPlan, isIndex, type Shape, withItems } from './plan.js';
import type { Input } from './step.js';

/** The values that brackets put under one name, by their next key. */
class Branch extends Map<string, unknown> {}

const STARTS_AS_JSON = /^\s*[[{]/;
const DOTTED = /^([^.[]+)\.([^.[]+)/;
const TextBoolean = boolean({ coerce: true });

const MOST_ISSUES = 100;
const LONGEST_LABEL = 100;

/** Fails with the issues that it is given, so that runtime plugins see them like any others. */
const Malformed = any({ tests: [test('text', (issues) => new SchemaError(issues as Issue[]))] });

/**
 * `flat` is what the request holds now. `readPairs` returns what was sent, which counts for each
 * name that no hook or parser has changed.
 */
export function decodeFields(
  flat: Values,
  readPairs: () => Iterable<Pair>,
  plan: FieldPlan,
  route: RouteSetup,
): Input {
  const decoder = new Decoder(plan, route);
  let sentByName: Map<string, unknown[]> | undefined;
  for (const name of Object.keys(flat)) {
    const given = flat[name];
    const values: unknown[] = Array.isArray(given) ? given : [given];
    const needsPairs = plan.location === 'multipart' || values.some(mayHideWireForm);
    const sent = needsPairs ? (sentByName ??= groupByName(readPairs())).get(name) : undefined;
    const isAsSent =
      sent?.length === values.length && sent.every((one, index) => plain(one) === values[index]);
    decoder.add(name, isAsSent ? sent : values, Array.isArray(given));
  }
  return decoder.finish();
}

/** Fastify's query parser passes on what it cannot decode, escapes and all. */
export function findBadEscapes(
  query: string,
  plan: FieldPlan,
  route: RouteSetup,
): Input | undefined {
  const decoder = new Decoder(plan, route);
  for (const pair of query.split('&')) {
    if (percentDecode(pair) !== undefined) continue;
    const name = unescapeQuery(splitAssignment(pair)[0]);
    const path = name === undefined ? [] : [plan.parseName(name).base];
    if (path.every((base) => plan.fieldFor(base) !== undefined)) {
      decoder.report(path, 'encoding', 'must be percent-encoded UTF-8 (write % as %25)');
    }
  }
  return decoder.failure;
}

/** Empty text may have come without `=`, and a delimiter may have been escaped. */
function mayHideWireForm(value: unknown): boolean {
  return typeof value === 'string' && /^$|[,|]/.test(value);
}

/** Decodes one part of one request: first the names into a tree, then the tree by its schema. */
class Decoder {
  readonly #root = new Branch();
  /** The mistakes in a text so malformed that there is no value for its schema. */
  readonly #issues: Issue[] = [];
  /** The objects, lists and boxed strings that were parsed from JSON. */
  readonly #json = new Set<unknown>();
  #nestedFields = 0;

  constructor(
    private readonly plan: FieldPlan,
    private readonly route: RouteSetup,
  ) {}

  get failure(): Input | undefined {
    return this.#issues.length > 0 ? { schema: Malformed, value: this.#issues } : undefined;
  }

  /**
   * Adds an issue whose message reads "<name> <expectation>". `params.reason` tells apart the
   * issues of one code, for an app that words them itself.
   */
  report(path: Path, code: string, expectation: string, params: Issue['params'] = {}): void {
    if (this.#issues.length === MOST_ISSUES) return;
    const shown = this.plan.hideKeys(path);
    const message = `${this.#labelOf(path)} ${expectation}`;
    // Each name of one field may have the same mistake.
    const last = this.#issues.at(-1);
    if (last?.message === message && String(last.path) === String(shown)) return;
    this.#issues.push({ path: shown, code, message, params });
  }

  /** The last name in a path, for a message. */
  #labelOf(path: Path): string {
    const name = this.plan.hideKeys(path).findLast((key) => typeof key === 'string');
    return shorten(name ?? 'each name', LONGEST_LABEL);
  }

  /** Puts the values of a name where its brackets lead. */
  add(name: string, values: readonly unknown[], isRepeated: boolean): void {
    const { base, keys, appends } = this.plan.parseName(name);
    const field = this.plan.fieldFor(base);
    if (field === undefined) this.#checkUndeclared(name);
    else if (field.shape.traits.isReadOnly) return;
    if (keys === undefined) {
      const forms = 'name[key], name[] or, for items with keys, name[0][key]';
      return this.#reject([base], `must be written as ${forms}`, { reason: 'brackets' });
    }
    if (keys.length > 0 && !this.#count(base, keys.length)) return;
    const [first] = values;
    // qs writes an empty list as `tags[]`.
    const isEmpty = appends && !isRepeated && first instanceof SentText && first.wire.isBare;
    const value = isEmpty ? [] : appends || isRepeated ? values : first;

    const path = [base, ...keys];
    let parent = this.#root;
    for (const [index, key] of path.entries()) {
      const existing = parent.get(key);
      const isLeaf = index === keys.length;
      if (existing !== undefined && existing instanceof Branch === isLeaf) {
        const expectation = 'must have a value or keys, but not both';
        return this.#reject(path.slice(0, index + 1), expectation, { reason: 'valueAndKeys' });
      }
      if (isLeaf) {
        parent.set(key, existing === undefined ? value : [existing, value].flat());
      } else {
        const branch = existing instanceof Branch ? existing : new Branch();
        parent.set(key, branch);
        parent = branch;
      }
    }
  }

  finish(): Input {
    const { plan, failure } = this;
    if (failure !== undefined) return failure;
    const values = createValues();
    for (const [name, sent] of this.#root) {
      const field = plan.fieldFor(name);
      const value = this.#read(sent, field, [name]);
      const isUsed = field !== undefined || plan.shape.traits.keepsUnknownKeys;
      if (value === undefined || (isUsed && !this.#guardPrototypes(name, value))) continue;
      writeProperty(values, name, value);
    }
    gatherSpreadKeys(values, plan);
    return (
      this.failure ??
      plan.inputFor(values, this.#json.size > 0 ? { values: this.#json } : undefined)
    );
  }

  #read(sent: unknown, field: Field | undefined, path: Path): unknown {
    if (this.#issues.length === MOST_ISSUES) return undefined;
    if (Array.isArray(sent)) return this.#readRepeated(sent, field, path);
    if (sent instanceof Branch) return this.#readKeys(sent, field?.shape, path);
    if (field === undefined) return plain(sent);
    if (sent instanceof SentText) return this.#readText(sent, field, path);
    if (typeof sent === 'string') return this.#readText(new SentText(sent), field, path);
    // The app's own query parser may have read the brackets already.
    const isNested = field.shape.isContainer && isValues(sent);
    return isNested ? this.#readKeys(new Branch(Object.entries(sent)), field.shape, path) : sent;
  }

  #readInner(sent: unknown, holder: Shape | undefined, path: Path, key: string | number): unknown {
    const declared = typeof key === 'number' ? holder?.item(key) : holder?.field(key);
    // Everything inside an untyped value is untyped too.
    const shape = declared ?? (holder?.traits.isOpen && !holder.isContainer ? holder : undefined);
    if (typeof key === 'string' && shape?.traits.isReadOnly) return undefined;
    return this.#read(sent, this.plan.innerField(shape), [...path, key]);
  }

  #readRepeated(sent: readonly unknown[], field: Field | undefined, path: Path): unknown {
    const shape = field?.shape;
    const isForm = this.plan.location === 'form' || this.plan.location === 'multipart';
    if (isForm && shape && !shape.isList && isFlag(shape) && isTickedPair(sent)) return 'true';
    if (field?.delimiter !== undefined && field.shape.isList) {
      return sent.flatMap((one) => (plain(one) === '' ? '' : this.#read(one, field, path)));
    }
    const items = sent.map((one, index) => this.#readInner(one, shape, path, index));
    const lacksNumber = (item: unknown, index: number): boolean =>
      !Array.isArray(item) && !isValues(item) && isOnlyList(shape?.item(index));
    if (items.length > 1 && items.some(lacksNumber)) this.#rejectUnnumbered(path, '[0][0]');
    return items;
  }

  #readKeys(branch: Branch, shape: Shape | undefined, path: Path): unknown {
    if (shape?.isList) {
      const hasNumber = [...branch.keys()].some((key) => /^[-+]?\d+$/.test(key));
      const isNumbered = [...branch.keys()].every((key) => isIndex(key) && !shape.named.has(key));
      if (isNumbered) return this.#readNumbered(branch, shape, path);
      if (!shape.isObject && !shape.traits.isOpen) {
        // `rows[a]=1&rows[b]=2` does not say whether it is one item or two.
        const item = shape.item(0);
        const isOneItem = item?.traits.isOpen || (item?.isObject && hasOneValue(branch));
        if (isOneItem && !hasNumber) return [this.#readInner(branch, shape, path, 0)];
        return this.#rejectUnnumbered(path, item?.isObject ? '[0][key]' : '[0]');
      }
    }
    const values = createValues();
    for (const [key, sent] of branch) {
      const value = this.#readInner(sent, shape, path, key);
      if (value !== undefined) writeProperty(values, key, value);
    }
    return values;
  }

  /** The length of the list is the number of keys, so no index can allocate memory. */
  #readNumbered(branch: Branch, shape: Shape, path: Path): unknown {
    const items: unknown[] = [];
    for (let index = 0; index < branch.size; index++) {
      if (!branch.has(String(index))) {
        const expectation = `must be numbered from 0 without a gap, but [${index}] is missing`;
        return this.#reject(path, expectation, { reason: 'gap', index });
      }
      items.push(this.#readInner(branch.get(String(index)), shape, path, index));
    }
    return items;
  }

  #readText(sent: SentText, field: Field, path: Path): unknown {
    const { text, wire } = sent;
    const { shape, delimiter } = field;
    if (wire.isBare && isFlag(shape)) return 'true';
    if (this.#holdsJson(sent, shape)) return this.#readJson(sent, field, path);
    if (wire.isJson) return this.#readJsonPart(text, shape);
    if (delimiter !== undefined) return this.#readJoined(sent, field, delimiter, path);
    this.#checkItem(text, field, path, 0);
    return text;
  }

  /** Reads `1,2` as a list, or `w,1,h,2` as an object. */
  #readJoined(sent: SentText, field: Field, delimiter: string, path: Path): unknown {
    const { text, wire } = sent;
    const { takesSingle } = field.shape.traits;
    if (text === '') {
      // The schema decides whether empty text is null, but must not take it for one empty string.
      return takesSingle || field.shape.item(0)?.traits.takesAnyText ? undefined : text;
    }
    // `URLSearchParams` escapes every delimiter. Only beside a bare one is an escaped one data.
    const escaped = wire.escaped?.includes(delimiter) ? wire.escaped : undefined;
    const pieces = (escaped ?? text).split(delimiter);
    const unescape = (piece: string): string => (escaped && wire.unescape?.(piece)) ?? piece;
    if (!field.shape.isObject) {
      const items = pieces.map(unescape);
      items.forEach((item, index) => this.#checkItem(item, field, path, index));
      // A lone text stays one: the schema may be a union of a list and a scalar.
      return items.length === 1 ? text : items;
    }

    // Some generated clients ignore `explode`, and send keys and values in turn.
    const hasAssignments = field.hasAssignments && text.includes('=');
    const entries: [string, string | undefined][] = [];
    for (let index = 0; index < pieces.length; index += hasAssignments ? 1 : 2) {
      if (!this.#count(String(path[0]), path.length)) return undefined;
      const piece = pieces[index] ?? '';
      const [key, value] = hasAssignments ? splitAssignment(piece) : [piece, pieces[index + 1]];
      if (value !== undefined) entries.push([unescape(key), unescape(value)]);
      else entries.push(hasAssignments ? splitAssignment(unescape(piece)) : [key, undefined]);
    }
    if (entries.every(([, value]) => value !== undefined)) {
      // HTTP allows spaces around the commas of a header.
      const isHeader = this.plan.location === 'headers';
      return toValues(isHeader ? entries.map(([key, value]) => [key.trim(), value]) : entries);
    }
    // A word such as `null` may mean something to the schema by itself.
    if (pieces.length === 1 && (text === 'null' || takesSingle)) return text;
    const entry = field.hasAssignments ? 'key=value' : `key${delimiter}value`;
    const expectation = `must be written as ${entry}${delimiter}${entry}`;
    return this.#reject(path, expectation, { reason: 'pairs', delimiter });
  }

  /** Without that style, `1,2` is one item. "Must be a number" would not name the real mistake. */
  #checkItem(text: string, { shape, delimiter }: Field, path: Path, index: number): void {
    if (!text.includes(',') || !isOnlyList(shape) || this.plan.location === 'headers') return;
    const types = [...(shape.item(index)?.traits.types ?? ['string'])];
    if (types.some((type) => type !== 'number' && type !== 'boolean')) return;
    const remedy = delimiter ? `join items with "${delimiter}"` : 'repeat the name for each item';
    const params = { reason: 'commas', expected: 'one value' };
    this.report([...path, index], 'type', `must not hold a comma; ${remedy}`, params);
  }

  /**
   * Whether a text is an object or a list in JSON: one is declared, and nothing there takes free
   * text. In a multipart body, JSON is the usual way to send an object, and so comes first.
   */
  #holdsJson({ text, wire }: SentText, shape: Shape): boolean {
    if (!shape.isContainer || !STARTS_AS_JSON.test(text)) return false;
    const holdsObjects = shape.isObject || shape.items.some((item) => item.isContainer);
    if (wire.isJson || (holdsObjects && this.plan.location === 'multipart')) return true;
    return !shape.traits.takesAnyText && shape.item(0)?.traits.takesAnyText !== true;
  }

  #readJson(sent: SentText, field: Field, path: Path): unknown {
    const { text, wire } = sent;
    const { shape, delimiter } = field;
    const parsed = parseJson(text);
    if (parsed === undefined) {
      if (delimiter && !wire.isJson) return this.#readJoined(sent, field, delimiter, path);
      const mayBeText = shape.traits.takesSingle || shape.item(0)?.traits.takesSingle;
      if (mayBeText && !wire.isJson) return text;
      const example = `${this.#labelOf(path)}${shape.isObject ? '' : '[0]'}[key]=value`;
      const otherWay = this.plan.takesBrackets ? `, or be written as ${example}` : '';
      return this.report(path, 'json', `must be valid JSON${otherWay}`);
    }
    // A multipart body is where large JSON belongs, so only its size is limited.
    const isLimited = this.plan.location !== 'multipart';
    if (isLimited && !this.#countJson(parsed, String(path[0]), path.length - 1)) return undefined;
    if (Array.isArray(parsed) && !shape.isList && !shape.traits.isOpen) {
      const params = { expected: 'an object', type: 'nested' };
      return this.report(path, 'type', 'must be an object', params);
    }
    if (path.length === 1 && holdsJsonTexts(parsed, shape)) {
      return parsed.map((item, index) =>
        isJsonText(item)
          ? this.#readInner(new SentText(item, { isJson: true }), shape, path, index)
          : this.#markJson(item),
      );
    }
    const item = isLoneItem(parsed, shape) ? shape.item(0) : undefined;
    const value = this.#markJson(restoreExactIntegers(parsed, text, item ?? shape));
    return item === undefined ? value : [value];
  }

  /**
   * Reads a labelled part where no object or list is declared for it. One that holds a type which
   * its field does not take is read as text, as a JSON document that is sent for a `string()` is.
   */
  #readJsonPart(text: string, shape: Shape): unknown {
    const parsed = parseJson(text);
    if (parsed === null) return null;
    const item = isOnlyList(shape) ? shape.item(0) : undefined;
    if (item !== undefined && !item.isList) return [this.#readJsonPart(text, item)];
    const { isOpen, types, needsExactIntegers } = shape.traits;
    switch (typeof parsed) {
      case 'string': {
        // Only a union could take "007" for a number. The box tells it from an equal plain text.
        const isUnion = shape.schemas.every((one) => reflection.getMembers(one) !== undefined);
        return isUnion && types.size > 1 && !isOpen ? this.#markJson(new String(parsed)) : parsed;
      }
      case 'object':
        return isOpen ? this.#markJson(parsed) : text;
      case 'number':
        // The digits of a bigint are exact only in the text.
        if (needsExactIntegers && !Number.isSafeInteger(parsed)) return text;
        return types.has('number') ? parsed : text;
      case 'boolean':
        return types.has('boolean') ? parsed : text;
      default:
        return text;
    }
  }

  #markJson(value: unknown): unknown {
    if (typeof value === 'object') this.#json.add(value);
    return value;
  }

  /** Counts one value that lies `depth` levels inside a field. False if it is past a limit. */
  #count(field: string, depth: number): boolean {
    const { limits } = this.route.settings;
    if (depth > limits.depth) {
      const params = { depth: limits.depth };
      this.report([field], 'depth', `must be nested at most ${limits.depth} deep`, params);
      return false;
    }
    if (++this.#nestedFields === limits.fields + 1) {
      const expectation = `must not take the request past ${limits.fields} nested fields`;
      this.report([field], 'fields', expectation, { fields: limits.fields });
    }
    return this.#nestedFields <= limits.fields;
  }

  /** Counts the values in JSON as their brackets would be counted. It stops at the first limit. */
  #countJson(value: unknown, field: string, depth: number): boolean {
    const members = typeof value === 'object' && value !== null ? Object.values(value) : [];
    if (members.length === 0 || depth > this.route.settings.limits.depth) {
      return this.#count(field, depth);
    }
    // Like `tags[]`, a list of single values adds no level.
    const step = (member: unknown): number =>
      Array.isArray(value) && (typeof member !== 'object' || member === null) ? 0 : 1;
    return members.every((member) => this.#countJson(member, field, depth + step(member)));
  }

  /**
   * Treats `__proto__` and `constructor.prototype` in a field as the app does in a JSON body.
   * Returns false if the field itself is to be removed.
   */
  #guardPrototypes(name: string, value: unknown): boolean {
    if (typeof value !== 'object' && name !== '__proto__') return true;
    const holder = createValues();
    writeProperty(holder, name, value);
    try {
      secureJson.scan(holder, poisoningOptionsOf(this.route.server));
    } catch {
      const expectation = 'must not hold the key __proto__, or constructor.prototype';
      this.report([name], 'prototype', expectation);
    }
    return name in holder;
  }

  /** Rejects a name that was plainly meant for a declared field, which would be lost in silence. */
  #checkUndeclared(name: string): void {
    const { takesBrackets, shape, named, location } = this.plan;
    if (!takesBrackets || shape.traits.keepsUnknownKeys) return;
    // `curl -d` labels JSON as a form, and the whole text then arrives as a name.
    const firstKey = /^\{\s*"([^"]*)"\s*:/.exec(name)?.[1];
    if (location === 'form' && firstKey !== undefined && named.has(firstKey)) {
      const expectation = 'must be sent as name=value, but the body is JSON labelled as a form';
      return this.#reject([], expectation, { reason: 'json' });
    }
    const [, base = '', key = ''] = DOTTED.exec(name) ?? [];
    const meant = named.get(base)?.shape;
    if (meant?.field(key) === undefined && !(meant?.isList && isIndex(key))) return;
    const example = `${base}[${meant?.isList ? '0' : 'key'}]=value`;
    const expectation = `must be written with brackets in place of dots, as in ${example}`;
    this.#reject([base], expectation, { reason: 'dots' });
  }

  #rejectUnnumbered(path: Path, brackets: string): void {
    const example = `${this.#labelOf(path)}${brackets}=value`;
    this.#reject(path, `must number its items from 0, as in ${example}`, { reason: 'unnumbered' });
  }

  #reject(path: Path, expectation: string, params: Record<string, unknown>): void {
    this.report(path, 'style', expectation, params);
  }
}

/** Moves the keys of each spread object from among the other fields into that object. */
function gatherSpreadKeys(values: Values, { named, spread, shape: part }: FieldPlan): void {
  for (const [name, shape] of spread) {
    const keys = Object.keys(values).filter((key) =>
      shape.unnamed === undefined ? shape.named.has(key) : !named.has(key),
    );
    // An object without keys has no spelling in this style, so a required one is taken as empty.
    const isRequired = part.concrete.length === 1 && !shape.schemas.some(reflection.acceptsAbsent);
    if (keys.length === 0 && (name in values || !isRequired)) continue;
    const object = createValues();
    for (const key of keys) {
      writeProperty(object, key, values[key]);
      if (!named.has(key)) delete values[key];
    }
    values[name] = object;
  }
}

function isOnlyList(shape: Shape | undefined): boolean {
  return shape !== undefined && shape.isList && !shape.isObject && !shape.traits.takesSingle;
}

/** Whether a name without `=`, as in `?dryRun`, means true. For a string it is empty text. */
function isFlag(shape: Shape): boolean {
  const traits = withItems([shape]).map((one) => one.traits);
  return traits.some((one) => one.types.has('boolean')) && !traits.some((one) => one.takesAnyText);
}

/** A form sends nothing for an unticked box, so frameworks add a hidden field: false, or empty. */
function isTickedPair(sent: readonly unknown[]): boolean {
  if (sent.length !== 2) return false;
  const meanings = sent.map(plain).map((text) => text !== '' && TextBoolean.check(text).value);
  return meanings.includes(true) && meanings.includes(false);
}

function hasOneValue(sent: unknown): boolean {
  if (sent instanceof Branch) return sent.size === 1 && hasOneValue([...sent.values()]);
  return !Array.isArray(sent) || (sent.length === 1 && hasOneValue(sent[0]));
}

/** `JSON.parse`, with undefined in place of its exception. */
function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

function isJsonText(value: unknown): value is string {
  return typeof value === 'string' && STARTS_AS_JSON.test(value);
}

/** Swagger UI sends the objects that a user has edited as a JSON array of JSON strings. */
function holdsJsonTexts(parsed: unknown, shape: Shape): parsed is unknown[] {
  if (!Array.isArray(parsed) || shape.traits.isOpen) return false;
  return shape.items.every(({ traits }) => !traits.takesSingle) && parsed.some(isJsonText);
}

/** Clients send a list of objects as one JSON array, or as one JSON text for each item. */
function isLoneItem(parsed: unknown, shape: Shape): boolean {
  if (!Array.isArray(parsed)) return !shape.isObject && !shape.traits.isOpen;
  if (!isOnlyList(shape.item(0))) return false;
  return parsed.length > 0 && parsed.every((member) => member !== null && !Array.isArray(member));
}
