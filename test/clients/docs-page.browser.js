import t from 'tap';
import { launchChromium } from '../../examples/shop/test/support/chromium.js';
import { createApp, expectedFor, listen } from './support/app.js';
import { close, enter, execute, isBlank, openPage, rowOf, tryOut } from './support/docs-page.js';
import { isFile, ROUTES } from './support/routes.js';

t.setTimeout(900_000);

const browser = await launchChromium();
t.teardown(() => browser.close());

/** Each control of an operation, with the value for it. A body that is no form has one control. */
async function controlsOf(operation, sent) {
  const [values] = Object.values(sent);
  await operation.locator('.execute-wrapper').waitFor();
  const hasRows =
    (await operation.locator('tr[data-param-name], tr[data-property-name]').count()) > 0;
  const body = operation.locator('.opblock-section-request-body .opblock-description-wrapper');
  if (!hasRows) return [[body.last(), values]];
  return Object.entries(values).map(([name, value]) => [rowOf(operation, name), value]);
}

async function assertSucceeds(t, operation, message) {
  const response = await execute(operation);
  const status = response.status();
  const request = `${response.url()} ${response.request().postData()}`;
  t.equal(status, 204, message, status === 204 ? {} : { request, body: await response.text() });
}

for (const version of ['3.0', '3.1']) {
  t.test(`"Try it out" calls every route of a ${version} document`, async (t) => {
    const app = await createApp(t, version);
    const { page, errors } = await openPage(t, browser, `${await listen(app)}/docs`);

    for (const [operationId, { sent }] of Object.entries(ROUTES)) {
      await t.test(operationId, async (t) => {
        const operation = await tryOut(page, operationId);
        const controls = await controlsOf(operation, sent);
        for (const [control, value] of controls) {
          if ([value].flat().some(isFile) || (await isBlank(control))) await enter(control, value);
        }
        await assertSucceeds(t, operation, "with the page's own examples");

        for (const [control, value] of controls) await enter(control, value);
        await assertSucceeds(t, operation, 'with entered values');
        t.strictSame(app.received.get(operationId), expectedFor(sent));
        await close(operation);
      });
    }
    t.same(errors, []);
  });
}
