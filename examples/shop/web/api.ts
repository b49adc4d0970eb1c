/**
 * Shop
 *
 * Written by `stipule client`. Do not edit it: run the command again.
 */
/* eslint-disable */

export type ApiClient = {
  /**
   * List products
   *
   * `GET /products`
   */
  listProducts: (input?: ListProductsInput, init?: RequestInit) => Promise<ListProductsResult>;
  /**
   * Add a product
   *
   * `POST /products`
   */
  addProduct: (input: AddProductInput, init?: RequestInit) => Promise<AddProductResult>;
  /**
   * Get a product
   *
   * `GET /products/{id}`
   */
  getProduct: (input: GetProductInput, init?: RequestInit) => Promise<GetProductResult>;
  /**
   * Change a product
   *
   * `PATCH /products/{id}`
   */
  changeProduct: (input: ChangeProductInput, init?: RequestInit) => Promise<ChangeProductResult>;
  /**
   * Upload a product's photo
   *
   * `PUT /products/{id}/photo`
   */
  setPhoto: (input: SetPhotoInput, init?: RequestInit) => Promise<SetPhotoResult>;
  /**
   * Get a product's photo
   *
   * `GET /products/{id}/photo`
   */
  getPhoto: (input: GetPhotoInput, init?: RequestInit) => Promise<GetPhotoResult>;
  /**
   * Place an order
   *
   * `POST /orders`
   */
  placeOrder: (input: PlaceOrderInput, init?: RequestInit) => Promise<PlaceOrderResult>;
  /**
   * Get an order
   *
   * `GET /orders/{id}`
   */
  getOrder: (input: GetOrderInput, init?: RequestInit) => Promise<GetOrderResult>;
  /**
   * Follow an order's progress
   *
   * `GET /orders/{id}/progress`
   */
  followOrder: (input: FollowOrderInput, init?: RequestInit) => Promise<FollowOrderResult>;
  /**
   * Sign up
   *
   * `POST /customers`
   */
  signUp: (input: SignUpInput, init?: RequestInit) => Promise<SignUpResult>;
  /**
   * Sign in with a form, for a cookie
   *
   * `POST /sessions`
   */
  signIn: (input: SignInInput, init?: RequestInit) => Promise<SignInResult>;
  /**
   * Sign in with JSON, for a bearer token
   *
   * `POST /tokens`
   */
  createToken: (input: CreateTokenInput, init?: RequestInit) => Promise<CreateTokenResult>;
  /**
   * Get the customer who is signed in
   *
   * `GET /customers/me`
   */
  getAccount: (input?: { [key: string]: never }, init?: RequestInit) => Promise<GetAccountResult>;
  /**
   * Export every order as JSON Lines
   *
   * `GET /staff/orders`
   */
  exportOrders: (input?: { [key: string]: never }, init?: RequestInit) => Promise<ExportOrdersResult>;
  /**
   * Pack an order, or send one that is packed
   *
   * `POST /staff/orders/{id}/advance`
   */
  advanceOrder: (input: AdvanceOrderInput, init?: RequestInit) => Promise<AdvanceOrderResult>;
  /**
   * Add to the stock, from lines of "id,quantity"
   *
   * `POST /staff/deliveries`
   */
  bookDelivery: (input: BookDeliveryInput, init?: RequestInit) => Promise<BookDeliveryResult>;
};

export type ApiCredentials = {
  /** From POST /tokens. */
  token: string;
  /** Set by POST /sessions. */
  cookie: string;
};

export type Address = {
  street: string;
  city: string;
  /** A two-letter code, such as DE. */
  country: string;
};

/** The order has been sent */
export type AlreadySent = {
  type: '/problems/AlreadySent';
  title: string;
  status: 409;
  detail?: string;
  code: 'AlreadySent';
};

/** A line is not the id of a product and a quantity */
export type BadDelivery = {
  type: '/problems/BadDelivery';
  title: string;
  status: 422;
  detail?: string;
  code: 'BadDelivery';
  line: number;
};

export type Customer = { id: string; name: string; email: string; joinedAt: Date };

export type CustomerInput = { name: string; email: string; password: string };

/** This email address has an account */
export type EmailTaken = {
  type: '/problems/EmailTaken';
  title: string;
  status: 409;
  detail?: string;
  code: 'EmailTaken';
};

export type NewOrder = {
  email: string;
  lines: {
    /** Must pass the test "inCatalogue". */
    productId: number;
    quantity?: number;
  }[];
  /** Leave it out to collect the order. */
  shipTo?: Address;
};

/** There is no such thing */
export type NotFound = {
  type: '/problems/NotFound';
  title: string;
  status: 404;
  detail?: string;
  code: 'NotFound';
  resource: 'product' | 'photo' | 'order';
};

export type Order = {
  id: string;
  email: string;
  lines: {
    productId: number;
    quantity: number;
    /** In euro cents. */
    price: number;
  }[];
  shipTo?: Address;
  /** In euro cents. */
  total: number;
  placedAt: Date;
};

/** Too little is in stock */
export type OutOfStock = {
  type: '/problems/OutOfStock';
  title: string;
  status: 409;
  detail?: string;
  code: 'OutOfStock';
  productId: number;
};

/** Problem details (RFC 9457). */
export type Problem = {
  /** A URI for the kind of problem. */
  type: string;
  /** A short name for the kind of problem. */
  title: string;
  /** The HTTP status code. */
  status: number;
  /** What went wrong this time. */
  detail?: string;
  /** A URI for this occurrence. */
  instance?: string;
  /** Each invalid value. */
  errors?: {
    /** The part of the request that holds the value. */
    in: 'params' | 'querystring' | 'headers' | 'cookies' | 'body';
    /** A JSON Pointer to the value, within that part. */
    pointer: string;
    /** The name of the rule that the value breaks. */
    code: string;
    /** What was expected. */
    message: string;
  }[];
};

/** A problem that is none of the errors listed for its status. */
export type ProblemWithoutCode = {
  /** A URI for the kind of problem. */
  type: string;
  /** A short name for the kind of problem. */
  title: string;
  /** The HTTP status code. */
  status: number;
  /** What went wrong this time. */
  detail?: string;
  /** A URI for this occurrence. */
  instance?: string;
  /** Each invalid value. */
  errors?: {
    /** The part of the request that holds the value. */
    in: 'params' | 'querystring' | 'headers' | 'cookies' | 'body';
    /** A JSON Pointer to the value, within that part. */
    pointer: string;
    /** The name of the rule that the value breaks. */
    code: string;
    /** What was expected. */
    message: string;
  }[];
  /** Never present. */
  code?: null;
};

export type Product = {
  id: number;
  name: string;
  category: 'tea' | 'coffee' | 'equipment';
  /** In euro cents. */
  price: number;
  stock: number;
};

export type ProductInput = {
  name: string;
  category: 'tea' | 'coffee' | 'equipment';
  /** In euro cents. */
  price: number;
  stock?: number;
};

/** The email address or the password is wrong */
export type WrongPassword = {
  type: '/problems/WrongPassword';
  title: string;
  status: 401;
  detail?: string;
  code: 'WrongPassword';
};

type Status400Or404Failure =
  | ApiFailure<400, Problem>
  | ApiFailure<404, NotFound | ProblemWithoutCode>
  | ApiFailure<ApiStatus<200 | 400 | 404>, Problem | ApiProblem>;

export type ListProductsInput = {
  query?: {
    /** Part of the name. */
    search?: string;
    category?: ('tea' | 'coffee' | 'equipment')[];
    /** In euro cents. */
    minPrice?: number;
    /**
     * In euro cents.
     *
     * Must be at least the value of "minPrice".
     */
    maxPrice?: number;
    inStock?: boolean;
    sort?: 'name' | 'price';
    page?: number;
    pageSize?: number;
  };
};

export type ListProductsResult =
  | ApiSuccess<200, {
    items: Product[];
    page: number;
    /** How many products match, on all pages. */
    total: number;
  }>
  | ApiFailure<400, Problem>
  | ApiFailure<ApiStatus<200 | 400>, Problem | ApiProblem>;

export type AddProductInput = { body: ProductInput };

export type AddProductResult =
  | ApiSuccess<201, Product>
  | ApiFailure<400, Problem>
  | ApiFailure<415, Problem>
  | ApiFailure<ApiStatus<201 | 400 | 415>, Problem | ApiProblem>;

export type GetProductInput = { params: { id: number } };

export type GetProductResult =
  | ApiSuccess<200, Product>
  | Status400Or404Failure;

export type ChangeProductInput = {
  params: { id: number };
  body: {
    name?: string;
    category?: 'tea' | 'coffee' | 'equipment';
    /** In euro cents. */
    price?: number;
    stock?: number;
  };
};

export type ChangeProductResult =
  | ApiSuccess<200, Product>
  | ApiFailure<400, Problem>
  | ApiFailure<404, NotFound | ProblemWithoutCode>
  | ApiFailure<415, Problem>
  | ApiFailure<ApiStatus<200 | 400 | 404 | 415>, Problem | ApiProblem>;

export type SetPhotoInput = {
  params: { id: number };
  body: {
    /** Must have at most 2097152 bytes. Must have the media type "image/jpeg" or "image/png". */
    photo: Blob;
  };
};

export type SetPhotoResult =
  | ApiSuccess<204, undefined>
  | ApiFailure<400, Problem>
  | ApiFailure<404, NotFound | ProblemWithoutCode>
  | ApiFailure<413, Problem>
  | ApiFailure<415, Problem>
  | ApiFailure<ApiStatus<204 | 400 | 404 | 413 | 415>, Problem | ApiProblem>;

export type GetPhotoInput = { params: { id: number } };

export type GetPhotoResult =
  | ApiSuccess<200, Blob>
  | Status400Or404Failure;

export type PlaceOrderInput = { body: NewOrder };

export type PlaceOrderResult =
  | ApiSuccess<201, Order>
  | ApiFailure<400, Problem>
  | ApiFailure<409, OutOfStock | ProblemWithoutCode>
  | ApiFailure<415, Problem>
  | ApiFailure<ApiStatus<201 | 400 | 409 | 415>, Problem | ApiProblem>;

export type GetOrderInput = { params: { id: string } };

export type GetOrderResult =
  | ApiSuccess<200, Order>
  | Status400Or404Failure;

export type FollowOrderInput = { params: { id: string } };

export type FollowOrderResult =
  | ApiSuccess<200, AsyncIterable<{ event: 'placed'; data: { at: Date }; id?: string; retry?: number } | { event: 'packed'; data: { at: Date }; id?: string; retry?: number } | {
    event: 'sent';
    data: { at: Date; tracking: string };
    id?: string;
    retry?: number;
  }>>
  | Status400Or404Failure;

export type SignUpInput = { body: CustomerInput };

export type SignUpResult =
  | ApiSuccess<201, Customer>
  | ApiFailure<400, Problem>
  | ApiFailure<409, EmailTaken | ProblemWithoutCode>
  | ApiFailure<415, Problem>
  | ApiFailure<ApiStatus<201 | 400 | 409 | 415>, Problem | ApiProblem>;

export type SignInInput = { body: { email: string; password: string } };

export type SignInResult =
  | ApiSuccess<200, Customer>
  | ApiFailure<400, Problem>
  | ApiFailure<401, WrongPassword | ProblemWithoutCode>
  | ApiFailure<415, Problem>
  | ApiFailure<ApiStatus<200 | 400 | 401 | 415>, Problem | ApiProblem>;

export type CreateTokenInput = { body: { email: string; password: string } };

export type CreateTokenResult =
  | ApiSuccess<201, { token: string; customer: Customer }>
  | ApiFailure<400, Problem>
  | ApiFailure<401, WrongPassword | ProblemWithoutCode>
  | ApiFailure<415, Problem>
  | ApiFailure<ApiStatus<201 | 400 | 401 | 415>, Problem | ApiProblem>;

export type GetAccountResult =
  | ApiSuccess<200, Customer>
  | ApiFailure<401, Problem>
  | ApiFailure<ApiStatus<200 | 401>, Problem | ApiProblem>;

export type ExportOrdersResult =
  | ApiSuccess<200, AsyncIterable<Order>>
  | ApiFailure<401, Problem>
  | ApiFailure<403, Problem>
  | ApiFailure<ApiStatus<200 | 401 | 403>, Problem | ApiProblem>;

export type AdvanceOrderInput = { params: { id: string } };

export type AdvanceOrderResult =
  | ApiSuccess<204, undefined>
  | ApiFailure<400, Problem>
  | ApiFailure<401, Problem>
  | ApiFailure<403, Problem>
  | ApiFailure<404, NotFound | ProblemWithoutCode>
  | ApiFailure<409, AlreadySent | ProblemWithoutCode>
  | ApiFailure<ApiStatus<204 | 400 | 401 | 403 | 404 | 409>, Problem | ApiProblem>;

export type BookDeliveryInput = { body: Blob | string };

export type BookDeliveryResult =
  | ApiSuccess<200, { lines: number }>
  | ApiFailure<400, Problem>
  | ApiFailure<401, Problem>
  | ApiFailure<403, Problem>
  | ApiFailure<415, Problem>
  | ApiFailure<422, BadDelivery | ProblemWithoutCode>
  | ApiFailure<ApiStatus<200 | 400 | 401 | 403 | 415 | 422>, Problem | ApiProblem>;

/** Every error that an operation declares. */
export type ApiErrorBody =
  | ApiProblem
  | Problem
  | NotFound | ProblemWithoutCode
  | OutOfStock | ProblemWithoutCode
  | EmailTaken | ProblemWithoutCode
  | WrongPassword | ProblemWithoutCode
  | AlreadySent | ProblemWithoutCode
  | BadDelivery | ProblemWithoutCode;

/** What `createClient` takes. */
export interface ApiOptions<Credentials> {
  /** Put before each path, as `/api` or `https://example.com/v1`. */
  baseUrl: string;
  /** A credential for each scheme, or a function that returns one. Sent only where it is asked for. */
  auth?: {
    [Name in keyof Credentials]?:
      | Credentials[Name]
      | null
      | undefined
      | (() => ApiOptional<Credentials[Name]> | Promise<ApiOptional<Credentials[Name]>>);
  };
  /** Sent with every request. */
  headers?: RequestInit['headers'];
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
}

type ApiOptional<Value> = Value | null | undefined;

export interface ApiSuccess<Status, Data> {
  ok: true;
  status: Status;
  data: Data;
  response: Response;
}

export interface ApiFailure<Status, Body> {
  ok: false;
  status: Status;
  error: ApiWithCode<Body>;
  response: Response;
}

/** With `code` on every error, one comparison tells them apart. */
type ApiWithCode<Body> = Body extends unknown
  ? 'code' extends keyof Body
    ? Body
    : Body & { code?: undefined }
  : never;

/** Stands for an answer that the document does not declare, such as a proxy's error page. */
export interface ApiProblem {
  type: string;
  title: string;
  status: number;
  detail?: string;
  code?: undefined;
}

/** A declared error, or the problem that stands for another answer with its status. */
export type ApiOrProblem<Body> =
  Body | (ApiProblem & { [Key in Exclude<keyof (Body & object), keyof ApiProblem>]?: undefined });

type ApiDigit = 0 | 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8 | 9;

type ApiToNumber<Text> = Text extends `${infer Status extends number}` ? Status : never;

/** The statuses of some classes, less those that are declared. 0 is for an answer with no usable status. */
export type ApiStatus<Declared, Class extends number = 0 | 2 | 3 | 4 | 5> = Exclude<
  Class extends 0 ? 0 : ApiToNumber<`${Class}${ApiDigit}${ApiDigit}`>,
  Declared
>;

/** What `unwrap` throws for a result that is not `ok`. */
export class ApiError extends Error {
  override name = 'ApiError';
  declare status: number;
  declare error: ApiWithCode<ApiErrorBody>;

  constructor({ status, error }: ApiFailure<number, ApiErrorBody>) {
    const { title = '', detail = title } = error as Partial<ApiProblem>;
    super(`${status} ${detail}`);
    this.status = status;
    this.error = error;
  }
}

type ApiDataOf<Result> =
  Result extends Promise<infer Inner>
    ? Promise<ApiDataOf<Inner>>
    : Result extends { data: infer Data }
      ? Data
      : never;

/** Returns the data of a result, or of a promise of one. Throws an `ApiError` if it is not `ok`. */
export function unwrap<Result extends { ok: boolean } | Promise<{ ok: boolean }>>(
  result: Result,
): ApiDataOf<Result>;
export function unwrap(
  result: ApiSuccess<number, unknown> | ApiFailure<number, ApiErrorBody> | Promise<never>,
): unknown {
  if (result instanceof Promise) return result.then(unwrap);
  if (result.ok) return result.data;
  throw new ApiError(result);
}

type ApiTable<Value> = { [key: string]: Value };

/** The part of a schema that restores values, or tells the members of a union apart. */
type ApiShape =
  | ((value: unknown) => ApiShape)
  | {
      type?: string;
      /** A further test, for a value of that type. */
      fits?: (value: never) => boolean;
      /** Turns a text into the value that it stands for. */
      as?: (text: string) => unknown;
      /** The properties or items: by key, by a pattern of keys, and all others. */
      keys?: ApiTable<ApiShape>;
      patterns?: [string, ApiShape][];
      rest?: ApiShape;
      all?: ApiShape[];
    };

/** How a parameter or form field is written. By default a list repeats its name. */
type ApiStyle = {
  as?: 'json' | 'brackets' | 'spread';
  /** Joins the items, or the keys and values. */
  separator?: string;
  /** Stands between a key and its value, in place of the separator. */
  assign?: string;
  isMisread?: (value: unknown) => boolean;
};

type ApiPlace = 'params' | 'query' | 'headers' | 'cookies';

type ApiInput = { [Name in ApiPlace]?: object } & { body?: unknown; contentType?: string };

type ApiScheme = [name: string, place: ApiPlace, key: string, write: (credential: never) => string];

type ApiParser = (text: string) => unknown;

type ApiReader = (response: Response) => unknown;

type ApiWriter = (body: never) => [body: string | Blob, mediaType?: string];

type ApiEndpoint = { [Name in ApiPlace]?: ApiTable<ApiStyle> } & {
  method: string;
  path: string;
  /** A pattern of the paths that fit the template, but belong to other operations. */
  taken?: string;
  /** Alternatives, each of schemes that are needed together. */
  auth?: ApiScheme[][];
  /** By media type. The first is the default. */
  body?: ApiTable<ApiWriter>;
  /** By status, then by media type. A success without a body has false. */
  responses: ApiTable<ApiTable<ApiReader> | false>;
};

/** Such as `[object String]`, `[object Null]` or `[object Date]`. */
const typeOf = (value: unknown): string => ({}).toString.call(value);

const hasParts = (value: unknown): value is ApiTable<unknown> =>
  Array.isArray(value) || typeOf(value) === '[object Object]';

const own = <Value>(table: ApiTable<Value> | false | undefined, key: string): Value | undefined =>
  table && {}.hasOwnProperty.call(table, key) ? table[key] : undefined;

const entriesOf = (value: unknown): [string, unknown][] =>
  hasParts(value) ? Object.entries(value).filter(([, part]) => part !== undefined) : [];

const matches = (pattern: string, value: string): boolean => new RegExp(pattern, 'u').test(value);

const toDate = (value: string): Date => new Date(value);

const shapeAt = (shape: Exclude<ApiShape, ApiParser>, key: string): ApiShape | undefined =>
  own(shape.keys, key) ?? shape.patterns?.find(([each]) => matches(each, key))?.[1] ?? shape.rest;

/** Restores, in place, the dates, bigints and bytes of parsed JSON. */
const decode = (value: unknown, shape?: ApiShape): unknown => {
  if (!shape) return value;
  if (typeof shape === 'function') return decode(value, shape(value));
  if (shape.all) return shape.all.reduce(decode, value);
  if (shape.as && typeof value === 'string') return shape.as(value);
  if (hasParts(value)) {
    for (const key of Object.keys(value)) {
      const inner = shapeAt(shape, key);
      if (inner) value[key] = decode(value[key], inner);
    }
  }
  return value;
};

const fromJson =
  (shape?: ApiShape): ApiParser =>
  (value) =>
    decode(JSON.parse(value), shape);

const readWhole =
  (parse: ApiParser): ApiReader =>
  (response) =>
    response.text().then(parse);

const readBlob: ApiReader = (response) => response.blob();

/** The lines of a body. What follows the last line end comes with a line end, to tell it apart. */
async function* linesOf({ body }: Response): AsyncGenerator<string> {
  const reader = body!.pipeThrough(new TextDecoderStream()).getReader();
  let rest = '';
  let last = '';
  try {
    for (let chunk; (chunk = (await reader.read()).value); last = chunk) {
      // A CRLF may be cut in two.
      const found = (/\r$/.test(last) ? chunk.replace(/^\n/, '') : chunk).split(/\r\n?|\n/);
      found[0] = rest + found[0];
      rest = found.pop()!;
      yield* found;
    }
    yield `${rest}\n`;
  } finally {
    await reader.cancel();
  }
}

const readLines = (parse: ApiParser): ApiReader =>
  async function* (response) {
    for await (const line of linesOf(response)) if (line.trim()) yield parse(line);
  };

/** Server-sent events. Like an `EventSource`, it passes over those that have no data or no parser. */
const readEvents = (parsers: ApiTable<ApiParser>, other?: ApiParser): ApiReader =>
  async function* (response) {
    let fields: ApiTable<string> = {};
    for await (const line of linesOf(response)) {
      const [, name, value] = /^([^:\n]+):? ?(.*)/s.exec(line) ?? [];
      if (name) {
        fields[name] = name === 'data' && name in fields ? `${fields[name]}\n${value}` : value!;
      }
      if (line) continue;
      const { data, id, retry } = fields;
      const event = fields['event'] || 'message';
      const parse = own(parsers, event) ?? other;
      if (parse && data !== undefined) {
        yield {
          event,
          data: parse(data),
          ...(id !== undefined && { id }),
          ...(retry && { retry: +retry }),
        };
      }
      fields = {};
    }
    if (entriesOf(fields).length) throw new TypeError('The stream was cut.');
  };

const refuse = (name: string): never => {
  throw new TypeError(`"${name}" would not arrive as it was given.`);
};

/** Whether JSON writes the value without quotes. */
const isLiteral = (value: unknown): boolean =>
  value === null || value === !!value || Number.isFinite(value);

const toText = (value: unknown, name: string): string => {
  if (typeof value === 'string') return value;
  if (value instanceof Date) return value.toJSON() ?? refuse(name);
  if (value instanceof Uint8Array) {
    return btoa(Array.from(value, (byte) => String.fromCharCode(byte)).join(''));
  }
  return typeof value === 'bigint' || isLiteral(value) ? `${value as bigint}` : refuse(name);
};

/** JSON, in which `write` decides what stands for each value that has no parts. */
const stringify = (value: unknown, write: (leaf: unknown, key: string) => unknown): string =>
  JSON.stringify(value, function (this: ApiTable<unknown>, key, converted: unknown) {
    return hasParts(this[key]) || this[key] === undefined ? converted : write(this[key], key);
  });

const toJson = (value: unknown): string =>
  stringify(value, (leaf, key) => (isLiteral(leaf) ? leaf : toText(leaf, key)));

/** A name with its escaped text or its file. An empty list is a name in `[]`, with neither. */
type ApiPair = [name: string, value: string | Blob | undefined, isJson?: boolean];

/** Parameters or form fields, each in its style. Inside brackets, `styles` is false. */
const pairsOf = (
  fields: unknown,
  styles: ApiTable<ApiStyle> | false = {},
  escape: (text: string, name: string) => string = encodeURIComponent,
  pairs: ApiPair[] = [],
): ApiPair[] => {
  for (const [name, value] of entriesOf(fields)) {
    const { as, separator, assign = separator!, isMisread } = own(styles, name) ?? {};
    const write = (leaf: unknown): string => escape(toText(leaf, name), name);
    const isList = Array.isArray(value);
    const entries = entriesOf(value);
    if (isMisread?.(value)) refuse(name);
    if (as === 'json') pairs.push([name, write(toJson(value)), true]);
    else if (!hasParts(value)) pairs.push([name, value instanceof Blob ? value : write(value)]);
    else if (isList && !entries.length) pairs.push([`${name}[]`, undefined, true]);
    else if (as === 'spread' && !isList) pairsOf(value, {}, escape, pairs);
    else if (separator && entries.length) {
      const items = entries.map((entry) => entry.slice(+isList).map(write));
      const joined = items.map((item) => item.join(assign)).join(separator);
      // A server splits a text that has no bare separator at the escaped ones.
      const split = joined.includes(separator) ? separator : write(separator);
      const isUnclear =
        items.flat().some((text) => text.includes(split)) ||
        entries.some(([key]) => key.includes(assign));
      pairs.push([name, !joined || isUnclear ? refuse(name) : joined]);
    } else if (entries.length && entries.every(([key]) => /^[^[\]]+$/.test(key))) {
      const repeats = isList && styles && !as && !value.some(hasParts);
      for (const [key, part] of entries) {
        pairsOf({ [repeats ? name : `${name}[${key}]`]: part }, false, escape, pairs);
      }
    } else {
      // Brackets cannot spell an empty object, nor every key.
      pairs.push([name, write(toJson(value)), true]);
    }
  }
  return pairs;
};

const toForm = (fields: unknown, styles?: ApiTable<ApiStyle>): string => {
  let form = '';
  for (const [name, value] of pairsOf(fields, styles)) {
    form +=
      (form && '&') +
      encodeURIComponent(name) +
      (value === undefined ? '' : `=${toText(value, name)}`);
  }
  return form;
};

/** Faster, for a body that holds nothing which `toJson` would have to convert or refuse. */
const writeJsonAsIs: ApiWriter = (body) => [JSON.stringify(body)];

const writeForm =
  (styles?: ApiTable<ApiStyle>): ApiWriter =>
  (body) => [toForm(body, styles)];

/** Written here, since `FormData` changes the line ends in a text, and cannot label one as JSON. */
const writeMultipart =
  (type: string, styles?: ApiTable<ApiStyle>): ApiWriter =>
  (body) => {
    const boundary = crypto.getRandomValues(new Uint8Array(16)).join('');
    const quote = (name: string): string =>
      `name="${name.replace(/["\r\n]/g, encodeURIComponent)}"`;
    const parts: (string | Blob)[] = [];
    for (const [name, value = '', isJson] of pairsOf(body, styles, String)) {
      const label =
        value instanceof Blob
          ? `; file${quote((value as { name?: string }).name || 'blob')}\r\ncontent-type: ${value.type || 'application/octet-stream'}`
          : isJson
            ? '\r\ncontent-type: application/json'
            : '';
      parts.push(
        `--${boundary}\r\ncontent-disposition: form-data; ${quote(name)}${label}\r\n\r\n`,
        value,
        '\r\n',
      );
    }
    return [new Blob([...parts, `--${boundary}--`]), `${type}; boundary=${boundary}`];
  };

/** A file or a text. A file keeps its own type if that fits the pattern of those that are accepted. */
const writeRaw =
  (accepted: string, otherwise: string): ApiWriter =>
  (body: Blob) => [
    body instanceof Blob ? body : toText(body, 'body'),
    matches(accepted, body.type) ? body.type : otherwise,
  ];

/** The input with the credentials of the first alternative for which the caller has them all. */
const authorize = async (
  input: ApiInput,
  auth: unknown,
  alternatives: ApiScheme[][],
): Promise<ApiInput> => {
  search: for (const schemes of alternatives) {
    const added = { ...input };
    for (const [name, place, key, write] of schemes) {
      let credential = own(auth as ApiTable<unknown>, name);
      if (typeof credential === 'function') credential = await (credential as () => unknown)();
      if (!credential) continue search;
      added[place] = { ...added[place], [key]: write(credential as never) };
    }
    return added;
  }
  return input;
};

/** `fetch` would drop the spaces around a header. */
const toHeader = (text: string, name: string): string =>
  text.trim() === text ? text : refuse(name);

/** The method of an endpoint. It is one async function, since each further one costs a call time. */
const methodOf =
  (options: ApiOptions<object>, endpoint: ApiEndpoint) =>
  async (input: ApiInput = {}, init?: RequestInit): Promise<unknown> => {
    const { auth, body, responses, taken } = endpoint;
    if (auth) input = await authorize(input, options.auth, auth);
    let { path } = endpoint;
    // An escaped value has no braces, so a brace that is left marks a missing or empty one.
    for (const [name, value] of pairsOf(input.params, endpoint.params)) {
      while (value && path.includes(`{${name}}`)) {
        path = path.replace(`{${name}}`, toText(value, name));
      }
    }
    if (/{|\/\.\.?(\/|$)/.test(path) || (taken && matches(taken, path))) refuse(path);
    const query = toForm(input.query, endpoint.query);
    const url = options.baseUrl.replace(/\/$/, '') + path + (query && `?${query}`);
    // A plain object, which `fetch` reads faster than a `Headers`.
    const headers: ApiTable<string> = {};
    const request: RequestInit = { ...init, method: endpoint.method, headers };
    const add = (more: RequestInit['headers']): void =>
      more && new Headers(more).forEach((value, name) => (headers[name] = value));
    add(options.headers);
    for (const [name, value] of pairsOf(input.headers, endpoint.headers, toHeader)) {
      headers[name.toLowerCase()] = toText(value, name);
    }
    for (const [name, value] of pairsOf(input.cookies, endpoint.cookies)) {
      headers['cookie'] =
        (headers['cookie'] ? `${headers['cookie']}; ` : '') + `${name}=${toText(value, name)}`;
      // A browser drops the header, and sends the cookies that it has.
      if (!new Request(url, request).headers.has('cookie')) refuse(name);
    }
    if (body && input.body !== undefined) {
      const type = input.contentType ?? Object.keys(body)[0]!;
      [request.body, headers['content-type'] = type] = body[type]!(input.body as never);
    }
    add(init?.headers);

    const response = await (options.fetch ?? fetch)(url, request);
    const { ok, status } = response;
    const type = (response.headers.get('content-type') ?? '').replace(/ *;.*/, '').toLowerCase();
    const isProblem = type === 'application/problem+json';
    const readers =
      responses[status] ?? responses[`${(status / 100) | 0}XX`] ?? (ok ? {} : responses['default']);
    const read =
      own(readers, type) ??
      own(
        readers,
        !isProblem && /[/+]json$/.test(type) ? 'application/json' : type.replace(/\/.*/, '/*'),
      ) ??
      own(readers, '*/*');
    let problem: unknown;
    try {
      if (read || readers === false) {
        const data = await read?.(response);
        if (ok) return { ok, status, data, response };
        // Every error must have a `code` to read.
        if (data !== null) return { ok, status, error: data, response };
      } else if (isProblem) problem = await response.json();
    } catch (error) {
      // A body that is not what its label says is an undeclared answer too.
      if (!(error instanceof SyntaxError)) throw error;
    }
    return {
      ok: false,
      // The status of a declared success would promise its data.
      status: ok && status in responses ? 0 : status,
      error: {
        type: 'about:blank',
        title: 'Unexpected response',
        ...(problem as object),
        status,
        code: undefined,
      },
      response,
    };
  };

const connect = (options: ApiOptions<object>, endpoints: ApiTable<ApiEndpoint>): unknown =>
  Object.fromEntries(
    Object.entries(endpoints).map(([name, endpoint]) => [name, methodOf(options, endpoint)]),
  );

const jsonReaders: ApiTable<ApiReader> = { 'application/json': readWhole(fromJson()) };

const problemJsonReaders: ApiTable<ApiReader> = { 'application/problem+json': readWhole(fromJson()) };

const orderShape: ApiShape = { keys: { placedAt: { as: toDate } } };

const customerShape: ApiShape = { keys: { joinedAt: { as: toDate } } };

const listProductsResponses: ApiEndpoint['responses'] = { 200: jsonReaders, default: problemJsonReaders };

const jsonWriters: ApiTable<ApiWriter> = { 'application/json': writeJsonAsIs };

const setPhotoResponses: ApiEndpoint['responses'] = { 204: false, default: problemJsonReaders };

const xWwwFormUrlencodedWriters: ApiTable<ApiWriter> = { 'application/x-www-form-urlencoded': writeForm() };

const signInResponses: ApiEndpoint['responses'] = {
  200: { 'application/json': readWhole(fromJson(() => customerShape)) },
  default: problemJsonReaders,
};

const tokenScheme: ApiScheme = ['token', 'headers', 'authorization', (token: string) => 'Bearer ' + token];

const cookieScheme: ApiScheme = ['cookie', 'cookies', 'session', String];

const endpoints: ApiTable<ApiEndpoint> = {
  listProducts: { method: 'GET', path: '/products', responses: listProductsResponses },
  addProduct: {
    method: 'POST',
    path: '/products',
    body: jsonWriters,
    responses: { 201: jsonReaders, default: problemJsonReaders },
  },
  getProduct: {
    method: 'GET',
    path: '/products/{id}',
    responses: listProductsResponses,
  },
  changeProduct: {
    method: 'PATCH',
    path: '/products/{id}',
    body: jsonWriters,
    responses: listProductsResponses,
  },
  setPhoto: {
    method: 'PUT',
    path: '/products/{id}/photo',
    body: { 'multipart/form-data': writeMultipart('multipart/form-data') },
    responses: setPhotoResponses,
  },
  getPhoto: {
    method: 'GET',
    path: '/products/{id}/photo',
    responses: { 200: { 'image/*': readBlob }, default: problemJsonReaders },
  },
  placeOrder: {
    method: 'POST',
    path: '/orders',
    body: jsonWriters,
    responses: {
      201: { 'application/json': readWhole(fromJson(() => orderShape)) },
      default: problemJsonReaders,
    },
  },
  getOrder: {
    method: 'GET',
    path: '/orders/{id}',
    responses: {
      200: { 'application/json': readWhole(fromJson(() => orderShape)) },
      default: problemJsonReaders,
    },
  },
  followOrder: {
    method: 'GET',
    path: '/orders/{id}/progress',
    responses: {
      200: {
        'text/event-stream': readEvents({
          placed: fromJson({ keys: { at: { as: toDate } } }),
          packed: fromJson({ keys: { at: { as: toDate } } }),
          sent: fromJson({ keys: { at: { as: toDate } } }),
        }),
      },
      default: problemJsonReaders,
    },
  },
  signUp: {
    method: 'POST',
    path: '/customers',
    body: jsonWriters,
    responses: {
      201: { 'application/json': readWhole(fromJson(() => customerShape)) },
      default: problemJsonReaders,
    },
  },
  signIn: {
    method: 'POST',
    path: '/sessions',
    body: xWwwFormUrlencodedWriters,
    responses: signInResponses,
  },
  createToken: {
    method: 'POST',
    path: '/tokens',
    body: jsonWriters,
    responses: {
      201: {
        'application/json': readWhole(fromJson({ keys: { customer: () => customerShape } })),
      },
      default: problemJsonReaders,
    },
  },
  getAccount: {
    method: 'GET',
    path: '/customers/me',
    auth: [[tokenScheme], [cookieScheme]],
    responses: signInResponses,
  },
  exportOrders: {
    method: 'GET',
    path: '/staff/orders',
    auth: [[tokenScheme], [cookieScheme]],
    responses: {
      200: { 'application/jsonl': readLines(fromJson(() => orderShape)) },
      default: problemJsonReaders,
    },
  },
  advanceOrder: {
    method: 'POST',
    path: '/staff/orders/{id}/advance',
    auth: [[tokenScheme], [cookieScheme]],
    responses: setPhotoResponses,
  },
  bookDelivery: {
    method: 'POST',
    path: '/staff/deliveries',
    body: { 'text/csv': writeRaw('^(text/csv)(;|$)', 'text/csv') },
    auth: [[tokenScheme], [cookieScheme]],
    responses: listProductsResponses,
  },
};

/** Makes a client. */
export function createClient(options: ApiOptions<ApiCredentials>): ApiClient {
  return connect(options, endpoints) as ApiClient;
}
