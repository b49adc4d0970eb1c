// The shop's page. To renew api.ts, run this in examples/ after a build:
//   npx stipule client dist/shop/app.js --out shop/web/api.ts
import { ApiError, createClient, type Order, unwrap } from './api.js';

let token: string | undefined;
const api = createClient({ baseUrl: '', auth: { token: () => token } });

const products = document.querySelector<HTMLSelectElement>('#products')!;

function say(text: string): void {
  document.querySelector('#message')!.textContent = text;
}

function report(error: unknown): void {
  if (!(error instanceof ApiError)) return say('The shop cannot be reached.');
  const mistakes = 'errors' in error.error ? error.error.errors : undefined;
  say(mistakes?.map(({ message }) => message).join(', ') ?? error.error.title);
}

type Fields = Record<string, HTMLInputElement>;

function onSubmit(id: string, handle: (fields: Fields, button?: string) => Promise<void>): void {
  const form = document.querySelector<HTMLFormElement>(id)!;
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    const inputs = Array.from(
      form.querySelectorAll('input'),
      (input) => [input.name, input] as const,
    );
    handle(Object.fromEntries(inputs), event.submitter?.getAttribute('value') ?? undefined).catch(
      report,
    );
  });
}

async function follow({ id }: Order): Promise<void> {
  const list = document.querySelector('#progress')!;
  for await (const { event, data } of await unwrap(api.followOrder({ params: { id } }))) {
    const step = list.appendChild(document.createElement('li'));
    step.textContent = `${event} at ${data.at.toLocaleTimeString()}`;
    if (event === 'sent') step.append(`, with the tracking number ${data.tracking}`);
  }
}

onSubmit('#account', async ({ email, password }, button) => {
  const body = { email: email!.value, password: password!.value };
  if (button === 'new') await unwrap(api.signUp({ body: { ...body, name: body.email } }));
  const session = await unwrap(api.createToken({ body }));
  token = session.token;
  say(`Welcome. You have been a customer since ${session.customer.joinedAt.getFullYear()}.`);
});

onSubmit('#order', async ({ quantity }) => {
  const account = await api.getAccount();
  if (!account.ok) return say('Sign in first.');
  const lines = [{ productId: Number(products.value), quantity: Number(quantity!.value) }];
  const result = await api.placeOrder({ body: { email: account.data.email, lines } });
  if (!result.ok && result.error.code === 'OutOfStock') {
    const { name, stock } = await unwrap(
      api.getProduct({ params: { id: result.error.productId } }),
    );
    return say(`${name}: only ${stock} left.`);
  }
  const order = unwrap(result);
  say(`Thank you. Your order is ${order.id}.`);
  await follow(order);
});

onSubmit('#photo', async ({ photo }) => {
  const params = { id: Number(products.value) };
  await unwrap(api.setPhoto({ params, body: { photo: photo!.files![0]! } }));
  const picture = document.querySelector<HTMLImageElement>('#picture')!;
  picture.src = URL.createObjectURL(await unwrap(api.getPhoto({ params })));
  picture.hidden = false;
});

const { items } = await unwrap(api.listProducts());
products.append(...items.map(({ id, name }) => new Option(name, String(id))));
