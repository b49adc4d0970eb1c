// tap reports each assertion as a test, so Node's own reporters would print tens of thousands of lines.
import { relative } from 'node:path';
import { inspect } from 'node:util';

/** All that tap prints if a test with an async teardown never ends. It then exits with 0. */
const UNFINISHED = 'printing results before test completion';

/** A reporter for `node --test` that prints only failures, warnings and the totals. */
export default async function* report(events) {
  for await (const { type, data } of events) {
    if (type === 'test:stderr' && data.message.includes(UNFINISHED)) {
      process.exitCode = 1;
      yield 'FAIL a test never finished. Run each file with node to see which.\n';
    }
    if (type === 'test:stderr') yield data.message;
    else if (type === 'test:diagnostic' && !data.file) yield `# ${data.message}\n`;
    else if (type === 'test:fail') yield describeFailure(data);
  }
}

function describeFailure({ file = '', line, name, details: { error } }) {
  const cause = inspect(error?.cause ?? error, { depth: 6, maxStringLength: 4000 });
  return `FAIL ${relative('.', file)}:${line} ${name}\n${cause}\n\n`;
}
