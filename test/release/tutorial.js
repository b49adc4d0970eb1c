import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { root } from '../../scripts/lib/paths.js';
import { codeBlocks } from '../support/markdown.js';
import { env, freePort, run, writeFiles } from './project.js';

/** Starts a command that keeps running until the test ends, and gives what it prints first. */
async function leaveRunning(t, cwd, command) {
  // In a process group of its own, so that the shell's children end with it.
  const shell = spawn('sh', ['-c', command], { cwd, env, detached: true });
  const exited = once(shell, 'exit');
  shell.stderr.pipe(process.stderr);
  t.teardown(() => shell.exitCode === null && process.kill(-shell.pid));
  const [output] = await Promise.race([once(shell.stdout, 'data'), exited]);
  return String(output);
}

/** Saves each titled file of the tutorial, runs each command, and expects the text that follows it. */
export async function followTutorial(t, folder, gitUrl) {
  const port = await freePort();
  let printed;
  for (const block of codeBlocks(join(root, 'docs/tutorial.md'))) {
    const { language, title, line } = block;
    const code = block.code.replace('git+file:///path/to/stipule', gitUrl).replaceAll('3000', port);
    if (language === 'text') {
      for (const expected of code.trim().split('\n')) t.match(printed, expected, `line ${line}`);
    } else if (language !== 'sh') {
      writeFiles(folder, { [title]: code });
    } else if (title === 'leave running') {
      printed = await leaveRunning(t, folder, code);
    } else {
      printed = await run(folder, 'sh', '-ec', code);
    }
  }
  const page = await fetch(`http://127.0.0.1:${port}/docs`);
  t.match(await page.text(), '<title>Notes', 'the docs page is served');
}
