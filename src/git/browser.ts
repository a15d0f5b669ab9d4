import { spawn } from 'node:child_process';
import { tmpdir } from 'node:os';
import type { Environment } from '../model/config/environment.ts';
import { Problem } from '../model/problem.ts';

const OPENERS: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ['open'],
  win32: ['rundll32', 'url.dll,FileProtocolHandler'],
};
/** An opener that cannot find a browser says so at once. One that is still running has become the browser. */
const PATIENCE_MS = 1500;

/** Opens a web address with the user's BROWSER, or the system's opener. No shell sees it. */
export function openInBrowser(address: string, env: Environment): Promise<void> {
  const [program = '', ...args] = env.BROWSER ? [env.BROWSER] : (OPENERS[process.platform] ?? ['xdg-open']);
  // Not in the repository, where Windows would look for the program first.
  const child = spawn(program, [...args, address], { cwd: tmpdir(), env, detached: true, stdio: 'ignore' });
  child.unref();
  return new Promise((resolve, reject) => {
    const fail = (): void =>
      reject(
        new Problem('usage', `${program} could not open a browser.`, 'Set BROWSER, or press y to copy the address.'),
      );
    child.once('error', fail).once('exit', (status) => (status === 0 ? resolve() : fail()));
    setTimeout(resolve, PATIENCE_MS).unref();
  });
}
