import t from 'tap';
import { launchChromium } from '../../examples/shop/test/support/chromium.js';
import { createApp, listen } from './support/app.js';
import { SCHEME_NAMES, SECRET, USER } from './support/auth-routes.js';
import { close, execute, openPage, tryOut } from './support/docs-page.js';

t.setTimeout(600_000);

const browser = await launchChromium();
t.teardown(() => browser.close());

/** What a user types into the dialog's fields, in order. */
const TYPED = {
  basic: [USER.username, USER.password],
  prefixed: [`Token ${SECRET}`],
  oauth: ['client', 'secret'],
  openId: ['client', 'secret'],
};

async function authorize(operation, name) {
  await operation.locator('.authorization__btn').click();
  const dialog = operation.page().locator('.modal-ux');
  const fields = dialog.locator('input:not([type=checkbox])');
  for (const [index, text] of (TYPED[name] ?? [SECRET]).entries()) {
    await fields.nth(index).fill(text);
  }
  await dialog.locator('button.authorize').click();
  await dialog.getByText('Authorized').first().waitFor();
  return dialog;
}

async function signOut(operation) {
  await operation.locator('.authorization__btn').click();
  const dialog = operation.page().locator('.modal-ux');
  await dialog.getByText('Logout').click();
  await dialog.locator('.close-modal').click();
}

const app = await createApp(t);
const { page, errors } = await openPage(t, browser, `${await listen(app)}/docs`);

for (const name of SCHEME_NAMES) {
  await t.test(`"Authorize" works for the scheme ${name}`, async (t) => {
    const operation = await tryOut(page, `${name}Only`);
    // A browser answers a Basic challenge with a sign-in box of its own.
    if (name !== 'basic') t.equal((await execute(operation)).status(), 401);
    await (await authorize(operation, name)).locator('.close-modal').click();
    t.strictSame(await (await execute(operation)).json(), { by: name });
    await signOut(operation);
    await close(operation);
  });
}

await t.test('the page has no error, and leaves no cookie behind', async (t) => {
  t.strictSame(errors, []);
  t.strictSame(await page.context().cookies(), []);
});
