import { REQUEST_SCRIPT } from './request-script.js';

/**
 * The script that starts Swagger UI in the browser. It is served as a file, because helmet's policy
 * forbids inline scripts, and kept as text, so that a bundled server still has it. `\x60` is a
 * backtick.
 */
export const START_SCRIPT = String.raw`const { dataset } = document.body;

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

${REQUEST_SCRIPT}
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
