// The rules for everything around the schemas: operations, parameters, statuses and authentication.
import { groupBy } from '../json-schema/names.js';
import { isObject } from '../json-schema/keywords.js';
import type { DocumentObject, DocumentOperation, DocumentReader } from '../read-document.js';
import type { Findings, Pair, Place } from './findings.js';
import type { Verdict } from './report.js';

type Objects = ReadonlyMap<string, DocumentObject>;

/** The verdicts for a member that only the old document has, and one that only the new one has. */
interface Rule<Member> {
  readonly removed: (member: Member, key: string) => Verdict;
  readonly added: (member: Member, key: string) => Verdict;
}

/** For operations and media types: clients may use any that existed, and need no new one. */
const KEEP_ALL: Rule<unknown> = { removed: () => 'breaking', added: () => 'safe' };

const PLACEHOLDER = /\{[^}]*\}/g;
const DEFAULT_STYLES: Readonly<Record<string, string>> = { path: 'simple', header: 'simple' };

function both<From, To>(pair: Pair<From>, read: (one: From, side: 0 | 1) => To): Pair<To> {
  return [read(pair[0], 0), read(pair[1], 1)];
}

/** A place further in. */
function inside(place: Place, name: string): Place {
  return { ...place, location: `${place.location} ${name}`.trim() };
}

function isSuccess(status: string): boolean {
  return /^[123]/.test(status);
}

function textOf(value: unknown): string {
  return typeof value === 'string' ? value : '';
}

/** A media type without its parameters, or a list of such types. */
function essenceOf(mediaType: string): string {
  return mediaType.replace(/;[^,]*|\s/g, '').toLowerCase();
}

/** The one of some media types or ranges that a type falls under. */
function findRange(type: string, ranges: readonly string[]): string | undefined {
  return [type, type.replace(/\/.*/, '/*'), '*/*'].find((range) => ranges.includes(range));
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
      else this.#findings.add(rule.removed(member, key), placeOf(key, member), 'removed', member);
    }
    for (const [key, member] of current) {
      if (old.has(key)) continue;
      const verdict = rule.added(member, key);
      const message = verdict === 'breaking' ? 'added, and required' : 'added';
      this.#findings.add(verdict, placeOf(key, member), message, member);
    }
    return pairs;
  }

  /** The entries of a map in each document, with their references followed. */
  #membersOf(
    holders: Pair<DocumentObject>,
    name: string,
    keyOf = (key: string): string => key,
  ): Pair<Objects> {
    return both(holders, (holder, side) => {
      const document = this.#documents[side];
      const entries = Object.entries(document.object(holder[name]));
      const members = entries.filter(
        ([key]) => name === 'headers' || name === 'encoding' || !key.startsWith('x-'),
      );
      return new Map(members.map(([key, value]) => [keyOf(key), document.object(value)]));
    });
  }

  #compareOperation(pair: Pair<DocumentOperation>, place: Place): void {
    const operations = both(pair, ({ operation }) => operation);
    const [oldId, id] = both(
      operations,
      ({ operationId }) => JSON.stringify(operationId) ?? 'not set',
    );
    if (id !== oldId) {
      const verdict = operations[0].operationId === undefined ? 'safe' : 'breaking';
      this.#findings.add(verdict, place, `operationId is ${id}, and was ${oldId}`, pair[1]);
    }
    this.#compareSecurity(pair, inside(place, 'authentication'));
    this.#compareParameters(pair, place);

    const bodies = both(operations, ({ requestBody }, side) => {
      const body = this.#documents[side].object(requestBody);
      return new Map(isObject(body.content) ? [['body', body]] : []);
    });
    const atBody = inside(place, 'body');
    for (const [body] of this.#pairUp(bodies, ruleForValues(place), () => atBody)) {
      this.#compareRequired(body, atBody);
      this.#compareContent(body, atBody, 'request');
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
    // Each alternative as the set of what it asks for: schemes, with how they travel, and scopes.
    const alternatives = both(pair, ({ operation, security }, side) => {
      const document = this.#documents[side];
      const schemes = document.object(document.object(document.root.components).securitySchemes);
      // A 3.0 document keeps the roles of a scheme that is not OAuth in an extension.
      const holder = operation.security === undefined ? document.root : operation;
      const kept = holder['x-security'];
      const requirements = Array.isArray(kept) ? kept.filter(isObject) : security;
      return (requirements.length > 0 ? requirements : [{}]).map((requirement) =>
        Object.entries(requirement).flatMap(([name, scopes]) => [
          `${name} (${describeScheme(document.object(schemes[name]))})`,
          ...[scopes]
            .flat()
            .filter(Boolean)
            .map((scope) => `the scope ${textOf(scope)} of ${name}`),
        ]),
      );
    });
    const serves = (offer: string[], needs: readonly string[][]): boolean =>
      needs.some((need) => need.every((item) => offer.includes(item)));
    const [was, is] = both(alternatives, (list) =>
      list.map((all) => all.join(' and ') || 'nothing').join(', or '),
    );
    const message = `needs ${is}, and needed ${was}`;
    this.#compareChoices(alternatives, serves, place, message, pair[1].security);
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
    if (pair.every(({ content }) => isObject(content))) this.#compareContent(pair, place, use);
    else if (pair.every(({ content }) => !isObject(content))) {
      this.#findings.addSchemas(place, [pair[0].schema, pair[1].schema], use);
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
    const [was, is] = both(pair, ({ content, style: given, explode }) => {
      if (isObject(content)) return 'a media type';
      const style = textOf(given) || (DEFAULT_STYLES[location] ?? 'form');
      const isExploded = explode ?? (style === 'form' || style === 'cookie');
      return isScalar || style === 'deepObject'
        ? style
        : `${style}${isExploded ? ' with' : ' without'} explode`;
    });
    if (was !== is) {
      this.#findings.add('breaking', place, `the style is ${is}, and was ${was}`, pair[1]);
    }
  }

  #compareContent(holders: Pair<DocumentObject>, place: Place, use: 'request' | 'response'): void {
    const [old, current] = this.#membersOf(holders, 'content', essenceOf);
    // A range that the new document has stands for each old type that falls under it.
    const covered = new Map(current);
    for (const type of place.isInput ? old.keys() : []) {
      const media = current.get(findRange(type, [...current.keys()]) ?? '');
      if (media) covered.set(type, media);
    }
    const placeOf = (type: string): Place => inside(place, type);
    for (const [pair, at, type] of this.#pairUp([old, covered], KEEP_ALL, placeOf)) {
      // The media type is worth naming only where there is a choice.
      const here = covered.size > 1 ? at : place;
      const items = both(pair, (media) => media.itemSchema ?? media['x-itemSchema']);
      if (items.includes(undefined)) {
        const schemas = both(pair, ({ schema }, side) => schema ?? items[side]);
        this.#findings.addSchemas(here, schemas, use);
      } else this.#findings.addSchemas(here, items, type === 'text/event-stream' ? 'events' : use);
      this.#compareEncoding(pair, here);
    }
  }

  /** Compares how the fields of a form are written, and which types of file they take. */
  #compareEncoding(pair: Pair<DocumentObject>, place: Place): void {
    const encodings = this.#membersOf(pair, 'encoding');
    const fields = this.#membersOf(
      both(pair, ({ schema }, side) => this.#documents[side].object(schema)),
      'properties',
    );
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
    // A range, such as 4XX, stands for each status that the other document lists by its number.
    const expand = (own: Objects, other: Objects): Objects => {
      const implied = [...other.keys()].flatMap((status) => {
        const range = own.get(`${status[0]}XX`);
        return range ? [[status, range] as const] : [];
      });
      return new Map([...implied, ...own]);
    };
    // Clients expect errors that they do not know, but not a success that they do not know.
    const rule: Rule<DocumentObject> = {
      removed: (_, status) => (isSuccess(status) ? 'breaking' : 'safe'),
      added: (_, status) => (status.startsWith('2') && !place.isInput ? 'unknown' : 'safe'),
    };
    const placeOf = (status: string): Place => inside(place, `response ${status}`);
    const statuses = [expand(old, current), expand(current, old)] as const;
    for (const [pair, at] of this.#pairUp(statuses, rule, placeOf)) {
      this.#compareContent(pair, at, 'response');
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
  return {
    removed: () => 'breaking',
    added: ({ required }) => (isInput && required === true ? 'breaking' : 'safe'),
  };
}

/** How a scheme's credential travels. */
function describeScheme({ type, scheme, in: location, name }: DocumentObject): string {
  if (type === 'http') return textOf(scheme).toLowerCase();
  if (type !== 'apiKey') return textOf(type);
  return `${textOf(location)} ${location === 'header' ? textOf(name).toLowerCase() : textOf(name)}`;
}
