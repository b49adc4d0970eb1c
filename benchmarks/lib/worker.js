import { fork } from 'node:child_process';
import { once } from 'node:events';

/** Starts a module of workers/ in its own process, and returns a way to call its exports. */
function startWorker(name, { profile, node }) {
  const profiling = profile ? ['--cpu-prof', `--cpu-prof-dir=${profile}`] : [];
  const child = fork(new URL('./worker-host.js', import.meta.url), [name], {
    execPath: node,
    execArgv: ['--expose-gc', ...profiling],
    env: { ...process.env, NODE_ENV: 'production' },
  });
  const exited = once(child, 'exit');

  return {
    async call(method, ...args) {
      child.send({ method, args });
      const [reply] = await Promise.race([once(child, 'message'), exited]);
      if (!reply || typeof reply === 'number') throw new Error(`The ${name} worker died.`);
      if (reply.error) throw new Error(`${method}(${args.join(', ')}) failed: ${reply.error}`);
      return reply.result;
    },
    async stop() {
      if (child.connected) child.disconnect();
      await exited;
    },
  };
}

/** Lends `count` fresh workers to `use`, and stops them whatever happens. */
export async function withWorkers(name, count, settings, use) {
  const workers = Array.from({ length: count }, () => startWorker(name, settings));
  try {
    return await use(workers);
  } finally {
    await Promise.all(workers.map((worker) => worker.stop()));
  }
}

/** Makes one call in a fresh worker. */
export function callOnce(name, settings, method, ...args) {
  return withWorkers(name, 1, settings, ([worker]) => worker.call(method, ...args));
}
