import { randomUUID } from 'node:crypto';
import * as Schema from 'stipule/core';
import { buildApp } from './app.js';
import { pageRoutes } from './page.js';

const Port = Schema.integer({ min: 0, max: 65535, default: 3000, coerce: true, label: 'PORT' });

function fail(message: string): never {
  console.error(message);
  process.exit(1);
}

const port = Port.check(process.env.PORT);
if (!port.ok) fail(port.issues.map((issue) => issue.message).join('\n'));

const staffToken = process.env.STAFF_TOKEN || randomUUID();
const app = await buildApp({ logger: { level: process.env.LOG_LEVEL ?? 'warn' } }, staffToken);
await app.register(pageRoutes);

try {
  const url = await app.listen({ host: '127.0.0.1', port: port.value });
  console.log(`The shop is open. Its docs are at ${url}/docs

Try a request:
  curl '${url}/products?category=tea&sort=price'

Its page, built on a generated client, is at ${url}/

For the staff's routes, give "Authorize" this token: ${staffToken}`);
} catch (error) {
  if (error instanceof Error && 'code' in error && error.code === 'EADDRINUSE') {
    fail(`Port ${port.value} is in use. Set PORT to another, as in: PORT=8080 npm start`);
  }
  throw error;
}

for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void app.close());
