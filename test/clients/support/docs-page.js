import { isFile } from './routes.js';

/** Opens a page. A request to another origin is recorded in `errors`, and is not sent. */
export async function openPage(t, browser, url) {
  const page = await browser.newPage({ reducedMotion: 'reduce' });
  t.teardown(() => page.close());
  page.setDefaultTimeout(30_000);
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  await page.route(
    ({ origin }) => origin !== new URL(url).origin,
    (route) => {
      errors.push(`a request to ${route.request().url()}`);
      return route.abort();
    },
  );
  await page.goto(url);
  return { page, errors };
}

/** Opens an operation on the docs page, and presses "Try it out". */
export async function tryOut(page, operationId) {
  const operation = page.locator(`.opblock[id$="-${operationId}"]`);
  await operation.locator('.opblock-summary-control').click();
  await operation.getByRole('button', { name: 'Try it out' }).click();
  return operation;
}

/** Presses "Execute", and gives the response. Throws if the page refuses its own input. */
export async function execute(operation) {
  const response = operation.page().waitForResponse(() => true);
  await operation.getByRole('button', { name: 'Execute' }).click();
  const refusal = operation.locator('.validation-errors, .invalid').first();
  if (await refusal.isVisible()) {
    response.catch(() => {});
    throw new Error(`The page refuses to send: ${await refusal.evaluate((e) => e.outerHTML)}`);
  }
  return response;
}

/** Folds an operation up again, which keeps the page quick. */
export function close(operation) {
  return operation.locator('.opblock-summary-control').click();
}

/** The row of a parameter or a form field. */
export function rowOf(operation, name) {
  return operation.locator(`tr[data-param-name="${name}"], tr[data-property-name="${name}"]`);
}

/** Puts a value into the control inside an element. */
export async function enter(holder, value) {
  if (isFile(value)) {
    const file = { name: value.file, mimeType: value.type, buffer: Buffer.from(value.text) };
    return holder.locator('input[type=file]').setInputFiles(file);
  }
  const addButton = holder.locator('.json-schema-form-item-add');
  if (Array.isArray(value) && (await addButton.count()) > 0) {
    const items = holder.locator('.json-schema-form-item');
    while ((await items.count()) < value.length) await addButton.click();
    for (const [index, item] of value.entries()) await enter(items.nth(index), item);
    return;
  }
  const control = holder.locator('select, textarea, input[type=text]').last();
  const text = typeof value === 'object' ? JSON.stringify(value) : String(value);
  if (await control.evaluate((element) => element.tagName === 'SELECT')) {
    return control.selectOption(text);
  }
  await control.fill(text);
  // The page reads a field some time after the last key, or when it loses the focus.
  await control.blur();
}

/** Whether the page has left a row's control without a value. */
export async function isBlank(row) {
  const control = row.locator('select, textarea, input[type=text], input[type=file]').first();
  return (await control.count()) === 0 || (await control.inputValue()) === '';
}
