import fc from 'fast-check';
import t from 'tap';
import { operationsOf } from '../../../packages/fastify/test/support/documents.js';
import { requestOf } from './support/requests.js';
import { createAnswerCheck, startShop } from './support/shop.js';

t.test('a random request gets a documented answer, and never a 5xx', async (t) => {
  const { app } = await startShop(t);
  const faultsOfAnswer = createAnswerCheck(app.openapi());
  const counts = { 2: 0, 4: 0 };
  const numRuns = Number(process.env.RUNS ?? 1500);

  await fc.assert(
    fc.asyncProperty(fc.oneof(...operationsOf(app.openapi()).map(requestOf)), async (request) => {
      const { statusCode: status, headers, body } = await app.inject(request);
      const answer = { status, contentType: headers['content-type'], text: body };
      const faults = faultsOfAnswer({ method: request.method, path: request.route, ...answer });
      if (status >= 500 || faults.length > 0) throw new Error(JSON.stringify({ answer, faults }));
      counts[Math.floor(status / 100)]++;
    }),
    { seed: 20, numRuns },
  );
  t.ok(counts[2] > numRuns / 10, 'a fair share succeeds');
  t.ok(counts[4] > numRuns / 3, 'a fair share is refused');
});
