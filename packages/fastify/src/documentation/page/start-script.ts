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

// A browser drops a Cookie header that a script sets. So the cookies that were entered are put in
// the browser's own store for one request, and what was there is put back afterwards.
async function fetchWithCookies(url, request) {
  const header = request.headers?.Cookie;
  const { origin } = new URL(url, document.baseURI);
  if (!header || origin !== location.origin) return fetch(url, request);
  const nameOf = (pair) => pair.split('=', 1)[0];
  const entered = header.split(/; ?/);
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

const plugin = {
  statePlugins: {
    spec: { wrapActions: { updateJsonSpec: (update) => (api) => update(withServer(api)) } },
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
  requestInterceptor: (request) => Object.assign(request, { userFetch: fetchWithCookies }),
  plugins: [plugin],
});
`;
