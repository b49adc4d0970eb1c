/**
 * The part of the page's script that corrects what Swagger UI would send, so that a handler gets
 * what was entered. It defines the plugin `correctRequests`.
 */
export const REQUEST_SCRIPT = String.raw`const isSingle = (value) => typeof value !== 'object' || value === null;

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
`;
