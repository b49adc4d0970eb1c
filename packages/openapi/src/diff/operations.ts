// The rules for everything around the schemas: operations, parameters, statuses and authentication.
import { groupBy } from '../json-schema/names.js';
import { isObject } from '../json-schema/keywords.js';
import {
  type DocumentObject,
  type DocumentOperation,
  type DocumentReader,
  itemSchemaOf,
  styleIn,
} from '../read-document.js';
import {
  both,
  type Carriage,
  type Findings,
  type Pair,
  type Place,
  type Verdict,
} from './findings.js';
import { rangesOf } from './gaps.js';

type Objects = ReadonlyMap<string, DocumentObject>;

/** The verdict for a member that only one document has. */
type Rule<Member> = (isRemoved: boolean, key: string, member: Member) => Verdict;

/** For operations and media types: clients may use any that existed, and need no new one. */
const KEEP_ALL = (isRemoved: boolean): Verdict => (isRemoved ? 'breaking' : 'safe');

const PLACEHOLDER = /\{[^}]*\}/g;
const FORM = /^(application\/x-www-form-urlencoded|multipart\/form-data)/;

/** A place further in. */
function inside(place: Place, name: string): Place {
  return { ...place, location: `${place.location} ${name}`.trim() };
}

function isSuccess(status: string): boolean {
  return /^[123]/.test(status);
}

function isOptional(pair: Pair<DocumentObject>): boolean {
  return pair.every(({ required }) => required !== true);
}

function textOf(value: unknown): string {
  return typeof value === 'string' ? value : '';
}

/** A media type, or a list of them, without what does not tell two apart. */
function essenceOf(mediaType: string): string {
  return mediaType.toLowerCase().replace(/;\s*(charset|boundary)=[^,;]*|[\s"]/g, '');
}

/** The one of some media types or ranges that a type falls under. */
function findRange(type: string, ranges: readonly string[]): string | undefined {
  return rangesOf(type).find((range) => ranges.includes(range));
}

/** Some members, and under each of the other side's keys the member whose range, such as 4XX, covers it. */
function withImplied(
  own: Objects,
  other: Objects,
  coverOf = (status: string): string | undefined => `${status[0]}XX`,
): Objects {
  const implied = [...other.keys()].flatMap((key) => {
    const member = own.get(coverOf(key) ?? '');
    return member ? [[key, member] as const] : [];
  });
  return new Map([...implied, ...own]);
}

export class OperationRules {
  readonly #documents: Pair<DocumentReader>;
  readonly #findings: Findings;

  constructor(documents: Pair<DocumentReader>, findings: Findings) {
    this.#documents = documents;
    this.#findings = findings;
  }

  /** Compares two lists of operations. `kind` is empty, or names a webhook or a callback. */
  compare(lists: Pair<readonly DocumentOperation[]>, kind: string): void {
    const nameOf = ({ method, path }: DocumentOperation): string => `${kind}${method} ${path}`;
    // The name of a path parameter does not travel, unless it alone tells two paths apart.
    const templateOf = (one: DocumentOperation): string => nameOf(one).replace(PLACEHOLDER, '{}');
    const groups = both(lists, (list) => groupBy(list, templateOf));
    const keyOf = (one: DocumentOperation): string =>
      groups.some((group) => group.get(templateOf(one))?.[1]) ? nameOf(one) : templateOf(one);
    const operations = both(lists, (list) => new Map(list.map((one) => [keyOf(one), one])));
    const placeOf = (_: string, one: DocumentOperation): Place => ({
      operation: nameOf(one),
      location: '',
      isInput: kind === '',
    });
    for (const [pair, place] of this.#pairUp(operations, KEEP_ALL, placeOf)) {
      this.#compareOperation(pair, place);
    }
  }

  /** Reports the members that one side lacks, and returns those that both have. */
  #pairUp<Member extends object>(
    [old, current]: Pair<ReadonlyMap<string, Member>>,
    rule: Rule<Member>,
    placeOf: (key: string, member: Member) => Place,
  ): [Pair<Member>, Place, string][] {
    const pairs: [Pair<Member>, Place, string][] = [];
    for (const [key, member] of old) {
      const other = current.get(key);
      if (other !== undefined) pairs.push([[member, other], placeOf(key, other), key]);
      else this.#findings.add(rule(true, key, member), placeOf(key, member), 'removed', member);
    }
    for (const [key, member] of current) {
      if (old.has(key)) continue;
      const verdict = rule(false, key, member);
      const message = verdict === 'breaking' ? 'added, and required' : 'added';
      this.#findings.add(verdict, placeOf(key, member), message, member);
    }
    return pairs;
  }

  /** The object under some keys in each document. */
  #at(holders: Pair<unknown>, ...keys: string[]): Pair<DocumentObject> {
    return both(holders, (holder, side) => this.#documents[side].object(holder, ...keys));
  }

  /** The entries of a map in each document, with their references followed. */
  #membersOf(
    holders: Pair<unknown>,
    name: string,
    keyOf: (key: string) => string = String,
  ): Pair<Objects> {
    const hasNames = name === 'headers' || name === 'encoding';
    return both(this.#at(holders, name), (map, side) => {
      const keys = Object.keys(map).filter((key) => hasNames || !key.startsWith('x-'));
      return new Map(keys.map((key) => [keyOf(key), this.#documents[side].object(map[key])]));
    });
  }

  #compareOperation(pair: Pair<DocumentOperation>, place: Place): void {
    const operations = both(pair, ({ operation }) => operation);
    const [oldId, id] = both(operations, (one) => JSON.stringify(one.operationId) ?? 'not set');
    if (id !== oldId) {
      const verdict = operations[0].operationId === undefined ? 'safe' : 'breaking';
      this.#findings.add(verdict, place, `operationId is ${id}, and was ${oldId}`, pair[1]);
    }
    this.#compareSecurity(pair, inside(place, 'authentication'));
    this.#compareParameters(pair, place);

    const bodies = both(
      this.#at(operations, 'requestBody'),
      (body) => new Map(isObject(body.content) ? [['body', body]] : []),
    );
    const atBody = inside(place, 'body');
    for (const [body] of this.#pairUp(bodies, ruleForValues(place), () => atBody)) {
      this.#compareRequired(body, atBody);
      this.#compareContent(body, atBody, { use: 'request', isOptional: isOptional(body) });
    }
    this.#compareResponses(operations, { ...place, isInput: !place.isInput });

    const callbacks = this.#membersOf(operations, 'callbacks');
    for (const name of place.isInput ? new Set(callbacks.flatMap((map) => [...map.keys()])) : []) {
      const lists = both(callbacks, (map, side) =>
        this.#documents[side].operationsOf(map.get(name), name),
      );
      this.compare(lists, `callback ${name} of ${place.operation}: `);
    }
  }

  #compareSecurity(pair: Pair<DocumentOperation>, place: Place): void {
    const alternatives = both(pair, (one, side) => needsOf(one, this.#documents[side]));
    const serves = (offer: string[], needs: readonly string[][]): boolean =>
      needs.some((need) => need.every((item) => offer.includes(item)));
    const [was, is] = both(alternatives, (list) =>
      list.map((all) => all.join(' and ') || 'nothing').join(', or '),
    );
    const message = `needs ${is}, and needed ${was}`;
    this.#compareChoices(alternatives, serves, place, message, pair[1].security);
    for (const name of new Set(pair[0].security.flatMap((one) => Object.keys(one)))) {
      const flows = this.#membersOf(
        both(this.#documents, (one) => schemeOf(name, one)),
        'flows',
      );
      if (flows.some(({ size }) => size === 0)) continue;
      this.#pairUp(flows, KEEP_ALL, (flow) => inside(place, `${name} flow ${flow}`));
    }
  }

  /** Each choice that a sender has must be among the receiver's. */
  #compareChoices<Choice>(
    [old, current]: Pair<readonly Choice[]>,
    isAmong: (choice: Choice, others: readonly Choice[]) => unknown,
    place: Place,
    message: string,
    subject: object,
  ): void {
    const isWider = old.every((choice) => isAmong(choice, current));
    const isNarrower = current.every((choice) => isAmong(choice, old));
    if (isWider && isNarrower) return;
    const isSafe = place.isInput ? isWider : isNarrower;
    this.#findings.add(isSafe ? 'safe' : 'breaking', place, message, subject);
  }

  #compareParameters(pair: Pair<DocumentOperation>, place: Place): void {
    const parameters = both(pair, ({ path, parameters: list }) => {
      const placeholders: string[] = path.match(PLACEHOLDER) ?? [];
      return new Map(
        list.map((parameter) => {
          const { name, in: location } = parameter;
          const position = location === 'path' ? placeholders.indexOf(`{${name}}`) : -1;
          const key = location === 'header' ? name.toLowerCase() : name;
          return [position >= 0 ? String(position) : `${location} ${key}`, parameter];
        }),
      );
    });
    const pairs = this.#pairUp(parameters, ruleForValues(place), (_, parameter) =>
      inside(place, `${parameter.in} ${parameter.name}`),
    );
    for (const [parameter, at] of pairs) {
      this.#compareValue(parameter, at, parameter[1].in, 'request');
    }
  }

  /** Compares a parameter, or a header of a response. */
  #compareValue(
    pair: Pair<DocumentObject>,
    place: Place,
    location: string,
    use: 'request' | 'response',
  ): void {
    if (location !== 'path') this.#compareRequired(pair, place);
    this.#compareStyle(pair, place, location, pair[0].schema);
    for (const flag of ['allowEmptyValue', 'allowReserved']) {
      const settings = both(pair, (one) => (one[flag] === true ? [true] : []));
      const message = `${flag} is ${settings[1].length > 0}, and was ${settings[0].length > 0}`;
      this.#compareChoices(settings, (_, others) => others.length, place, message, pair[1]);
    }
    const carriage = { use, isOptional: isOptional(pair) };
    if (pair.every(({ content }) => isObject(content))) this.#compareContent(pair, place, carriage);
    else if (pair.every(({ content }) => !isObject(content))) {
      this.#findings.addSchemas(place, [pair[0].schema, pair[1].schema], {
        ...carriage,
        isText: true,
      });
    }
  }

  #compareRequired(pair: Pair<DocumentObject>, place: Place): void {
    const [was, is] = both(pair, ({ required }) => (required === true ? 'required' : 'optional'));
    if (was === is) return;
    const verdict = (is === 'required') === place.isInput ? 'breaking' : 'safe';
    this.#findings.add(verdict, place, `is ${is}, and was ${was}`, pair[1]);
  }

  #compareStyle(pair: Pair<DocumentObject>, place: Place, location: string, schema: unknown): void {
    const { type } = this.#documents[0].object(schema);
    // A scalar is written alike, whatever `explode` says.
    const isScalar = [type]
      .flat()
      .every((name) => /^(string|number|integer|boolean|null)$/.test(textOf(name)));
    const [was, is] = both(pair, (one) => {
      if (isObject(one.content)) return 'a media type';
      const [style, isExploded] = styleIn(location, one);
      return isScalar || style === 'deepObject'
        ? style
        : `${style}${isExploded ? ' with' : ' without'} explode`;
    });
    if (was !== is) {
      this.#findings.add('breaking', place, `the style is ${is}, and was ${was}`, pair[1]);
    }
  }

  #compareContent(holders: Pair<DocumentObject>, place: Place, carriage: Carriage): void {
    let [old, current] = this.#membersOf(holders, 'content', essenceOf);
    // A range of the receiver's stands for each of the sender's types that falls under it.
    const ranges = [...(place.isInput ? current : old).keys()];
    const coverOf = (type: string): string | undefined => findRange(type, ranges);
    if (place.isInput) current = withImplied(current, old, coverOf);
    else old = withImplied(old, current, coverOf);
    if (carriage.isFallback) {
      [old, current] = both(
        [old, current],
        (map) => new Map([...map].filter(([type]) => old.has(type) && current.has(type))),
      );
    }
    // A range in a response promised no type in particular.
    const rule: Rule<unknown> = (isRemoved, type) =>
      KEEP_ALL(isRemoved && (place.isInput || !type.includes('*') || current.size === 0));
    const placeOf = (type: string): Place => inside(place, type);
    for (const [pair, at, type] of this.#pairUp([old, current], rule, placeOf)) {
      // The media type is worth naming only where there is a choice.
      const here = current.size > 1 ? at : place;
      const items = both(pair, itemSchemaOf);
      const hasItems = !items.includes(undefined);
      const schemas = hasItems ? items : both(pair, ({ schema }, side) => schema ?? items[side]);
      const use = hasItems && type === 'text/event-stream' ? 'events' : carriage.use;
      this.#findings.addSchemas(here, schemas, { ...carriage, use, isText: FORM.test(type) });
      this.#compareEncoding(pair, here);
    }
  }

  /** Compares how the fields of a form are written, and which types of file they take. */
  #compareEncoding(pair: Pair<DocumentObject>, place: Place): void {
    const encodings = this.#membersOf(pair, 'encoding');
    const fields = this.#membersOf(this.#at(pair, 'schema'), 'properties');
    for (const name of new Set(encodings.flatMap((map) => [...map.keys()]))) {
      // A field that came or went is a change of the schema.
      if (fields[0].has(name) !== fields[1].has(name)) continue;
      const here = inside(place, `/${name}`);
      const encoding = both(encodings, (map) => map.get(name) ?? {});
      this.#compareStyle(encoding, here, 'query', fields[0].get(name));
      const [old, current] = both(encoding, ({ contentType }) =>
        // For a file, this type is the default, and stands for any.
        essenceOf(textOf(contentType) || '*/*')
          .replace('application/octet-stream', '*/*')
          .split(','),
      );
      const message = `takes ${current.join(', ')}, and took ${old.join(', ')}`;
      this.#compareChoices([old, current], findRange, here, message, pair[1]);
    }
  }

  #compareResponses(operations: Pair<DocumentObject>, place: Place): void {
    const [old, current] = this.#membersOf(operations, 'responses', (key) =>
      key.replace('xx', 'XX'),
    );
    const hasSuccess = [...old.keys()].some(isSuccess) || !old.has('default');
    // Clients expect errors that they do not know, but not a success that they do not know.
    const isSurprise = (status: string): boolean =>
      hasSuccess && !place.isInput && isSuccess(status) && status !== '304';
    const isNarrowed = (status: string): boolean =>
      status.endsWith('XX') && [...current.keys()].some((one) => one[0] === status[0]);
    const rule: Rule<unknown> = (isRemoved, status) => {
      if (isRemoved) return isSuccess(status) && !isNarrowed(status) ? 'breaking' : 'safe';
      return isSurprise(status) ? 'unknown' : 'safe';
    };
    const placeOf = (status: string): Place => inside(place, `response ${status}`);
    const statuses = [withImplied(old, current), withImplied(current, old)] as const;
    // Clients read a new status as they read `default`.
    const fallback = old.get('default');
    for (const [status, response] of current) {
      if (!fallback || statuses[0].has(status) || isSurprise(status)) continue;
      this.#compareContent([fallback, response], placeOf(status), {
        use: 'response',
        isFallback: true,
      });
    }
    for (const [pair, at] of this.#pairUp(statuses, rule, placeOf)) {
      this.#compareContent(pair, at, { use: 'response' });
      const headers = this.#membersOf(pair, 'headers', (name) => name.toLowerCase());
      const headerAt = (name: string): Place => inside(at, `header ${name}`);
      for (const [header, here] of this.#pairUp(headers, ruleForValues(at), headerAt)) {
        this.#compareValue(header, here, 'header', 'response');
      }
    }
  }
}

/** For parameters, headers and bodies: none may go, and users must not have to send a new one. */
function ruleForValues({ isInput }: Place): Rule<DocumentObject> {
  return (isRemoved, _, { required }) =>
    isRemoved || (isInput && required === true) ? 'breaking' : 'safe';
}

function schemeOf(name: string, document: DocumentReader): DocumentObject {
  return document.object(document.root, 'components', 'securitySchemes', name);
}

/** Each alternative as the list of what it asks for: schemes, with how they travel, and scopes. */
function needsOf({ operation, security }: DocumentOperation, document: DocumentReader): string[][] {
  // A 3.0 document keeps the roles of a scheme that is not OAuth in an extension.
  const kept = (operation.security === undefined ? document.root : operation)['x-security'];
  const requirements = Array.isArray(kept) ? kept.filter(isObject) : security;
  return (requirements.length > 0 ? requirements : [{}]).map((requirement) =>
    Object.entries(requirement).flatMap(([name, scopes]) => [
      `${name} (${describeScheme(schemeOf(name, document))})`,
      ...[scopes || []].flat().map((scope) => `the scope ${textOf(scope)} of ${name}`),
    ]),
  );
}

/** How a scheme's credential travels. */
function describeScheme({ type, scheme, in: location, name }: DocumentObject): string {
  if (type === 'http') return textOf(scheme).toLowerCase();
  if (type !== 'apiKey') return textOf(type) || 'not defined';
  return `${textOf(location)} ${location === 'header' ? textOf(name).toLowerCase() : textOf(name)}`;
}
