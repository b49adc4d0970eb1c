/**
 * The script that starts Swagger UI in the browser. It is served as a file, because helmet's policy
 * forbids inline scripts, and kept as text, so that a bundled server still has it. `\x60` is a
 * backtick.
 */
export const startScript = (): string => String.raw`const { dataset } = document.body;

const FENCED_CODE = /^ {0,3}(?<fence>\x60{3}|~~~)[^]*?^ {0,3}\k<fence>/;
const ESCAPED = /\\./;
const INLINE_CODE = /(?<ticks>\x60+)[^\x60\n].*?\k<ticks>/;
const CODE_OR_TAG = new RegExp(
  [FENCED_CODE.source, ESCAPED.source, INLINE_CODE.source, '<'].join('|'),
  'gm',
);

function absolute(url) {
  return new URL(url, document.baseURI).href;
}

// With the default server, "/", requests would go to the origin's root and miss a proxy's prefix.
function withServer(api) {
  const [first = { url: '/' }, ...others] = api.servers ?? [];
  if (first.url !== '/') return api;
  const url = absolute(dataset.root).replace(/\/$/, '');
  return { ...api, servers: [{ ...first, url }, ...others] };
}

// Descriptions stay Markdown, but HTML in them is shown as it was written.
function withHtmlAsText(props) {
  if (typeof props.source !== 'string') return props;
  const source = props.source.replace(CODE_OR_TAG, (match) => (match === '<' ? '&lt;' : match));
  return { ...props, source };
}

// Swagger UI would join these items with a literal "%20". The server also reads repeated parts.
function repeatSpacedParts(api) {
  for (const operation of Object.values(api.paths ?? {}).flatMap(Object.values)) {
    const form = operation?.requestBody?.content?.['multipart/form-data'];
    for (const encoding of Object.values(form?.encoding ?? {})) {
      if (encoding.style !== 'spaceDelimited') continue;
      Object.assign(encoding, { style: 'form', explode: true });
    }
  }
  return api;
}

const nameOf = (cookie) => cookie.split('=', 1)[0];

// Swagger UI's header has the security cookies, but only the last of the cookie parameters.
function cookiesOf(header, parameters = {}) {
  const cookies = header.split(/; ?/);
  for (const [key, value] of Object.entries(parameters)) {
    const name = /^cookie\.(.+)/.exec(key)?.[1];
    if (name === undefined || value == null || cookies.map(nameOf).includes(name)) continue;
    const isObject = typeof value === 'object' && !Array.isArray(value);
    const items = isObject ? Object.entries(value).flat() : [value].flat();
    cookies.push(name + '=' + items.map(encodeURIComponent).join(','));
  }
  return cookies;
}

// A browser drops a Cookie header that a script sets. So the cookies that were entered are put in
// the browser's own store for one request, and what was there is put back afterwards.
async function fetchWithCookies(url, request, parameters) {
  const header = request.headers?.Cookie;
  const { origin } = new URL(url, document.baseURI);
  if (!header || origin !== location.origin) return fetch(url, request);
  const entered = cookiesOf(header, parameters);
  const earlier = document.cookie.split('; ');
  const attributes = '; SameSite=Strict; Path=/';
  for (const pair of entered) document.cookie = pair + attributes;
  try {
    return await fetch(url, request);
  } finally {
    const current = document.cookie.split('; ');
    // A cookie that the response has replaced stays.
    for (const pair of entered.filter((each) => current.includes(each))) {
      const previous = earlier.find((each) => nameOf(each) === nameOf(pair));
      document.cookie = (previous ?? nameOf(pair) + '=; Max-Age=0') + attributes;
    }
  }
}

// From here on, what Swagger UI would send is corrected, so that a handler gets what was entered.
const isSingle = (value) => typeof value !== 'object' || value === null;

function parseObject(entered) {
  try {
    const value = typeof entered === 'string' ? JSON.parse(entered) : entered;
    return isSingle(value) || Array.isArray(value) ? undefined : value;
  } catch {
    return undefined;
  }
}

// Swagger UI sends a list inside an object as JSON, which a list of strings takes for one item.
// It puts brackets around each key of a deepObject, so "tags][0" is sent as "filter[tags][0]".
function withNumberedItems(entered, { style, explode } = {}, schema = {}, canBeBare = true) {
  const isSpread = style === 'form' && explode !== false;
  const types = [schema, ...(schema.anyOf ?? [])].flatMap(({ type }) => type);
  const mayBeText = types.includes('string');
  const object = (style === 'deepObject' || isSpread) && !mayBeText && parseObject(entered);
  if (!object) return entered;
  const entries = Object.entries(object).flatMap(([key, value]) => {
    if (!Array.isArray(value) || !value.every(isSingle)) return [[key, value]];
    const nameOf = (index) => (isSpread ? key + '[' + index + ']' : key + '][' + index);
    if (value.length === 0) return canBeBare ? [[nameOf(''), '']] : [];
    return value.map((item, index) => [nameOf(index), String(item)]);
  });
  const numbered = Object.fromEntries(entries);
  return typeof entered === 'string' ? JSON.stringify(numbered) : numbered;
}

// An empty list is "tags[]". With "=" it would hold one empty string.
function withBareEmptyLists(request) {
  const strip = (text) => text.replace(/(%5B%5D|\[\])=(?=&|$)/g, '$1');
  request.url = strip(request.url);
  const isForm = /x-www-form-urlencoded/.test(request.headers?.['Content-Type']);
  if (isForm && typeof request.body === 'string') request.body = strip(request.body);
  return request;
}

// A file picker that was left alone holds "" or "string", which Swagger UI would send as a file.
function fieldsToSend(fields, { schema, encoding }, type) {
  // A part always has a value, so it cannot spell an empty list.
  const canBeBare = !type.startsWith('multipart/');
  return Object.entries(fields).flatMap(([name, value]) => {
    const field = schema?.properties?.[name];
    if ((field?.items ?? field)?.format !== 'binary') {
      return [[name, withNumberedItems(value, encoding?.[name], field, canBeBare)]];
    }
    const files = [value].flat().filter((one) => one instanceof Blob);
    return files.length === 0 ? [] : [[name, Array.isArray(value) ? files : value]];
  });
}

function corrected(call) {
  const operation = call.operation?.toJS() ?? {};
  const parameters = { ...call.parameters };
  for (const parameter of operation.parameters ?? []) {
    const key = 'query.' + parameter.name;
    if (parameter.in !== 'query' || !(key in parameters)) continue;
    parameters[key] = withNumberedItems(parameters[key], parameter, parameter.schema);
  }
  const { requestBody, requestContentType } = call;
  const content = operation.requestBody?.content?.[requestContentType];
  const hasFields = content && !isSingle(requestBody) && !(requestBody instanceof Blob);
  if (!hasFields) return { ...call, parameters };
  const fields = Object.fromEntries(fieldsToSend(requestBody, content, requestContentType));
  return { ...call, parameters, requestBody: fields };
}

function correctRequests({ fn: { buildRequest, execute } }) {
  return {
    fn: {
      buildRequest: (call) => withBareEmptyLists(buildRequest(corrected(call))),
      execute: (call) => {
        const requestInterceptor = (request) => call.requestInterceptor(withBareEmptyLists(request));
        return execute({ ...corrected(call), requestInterceptor });
      },
    },
  };
}

const plugin = {
  statePlugins: {
    spec: {
      wrapActions: {
        updateJsonSpec: (update) => (api) => update(withServer(repeatSpacedParts(api))),
        executeRequest: (execute) => (call) => {
          const userFetch = (url, request) => fetchWithCookies(url, request, call.parameters);
          return execute({ ...call, userFetch });
        },
      },
    },
  },
  wrapComponents: {
    Markdown: (Markdown, system) => (props) =>
      system.React.createElement(Markdown, withHtmlAsText(props)),
  },
};

SwaggerUIBundle({
  dom_id: '#docs',
  url: absolute(dataset.document),
  oauth2RedirectUrl: absolute(dataset.redirect),
  // The default sends the document's address to a remote service.
  validatorUrl: null,
  deepLinking: true,
  plugins: [plugin, correctRequests],
});
`;
