import type { Place } from './sandbox.ts';

/**
 * A script for `node -r` that spoils the nth write, or the first git command of a name. A full disk stays full, though
 * renaming and deleting still work; git itself is real, and meets a file size limit of 0.
 */
export function failingAt(place: Place, step: number | string, how: 'kill' | 'full' | 'once') {
  return place.write(
    `../failing-${step}-${how}.cjs`,
    `const [fs, processes] = [require('fs'), require('child_process')];
    const [step, how] = ${JSON.stringify([step, how])};
    let [count, full] = [0, false];
    const fails = (name, needsSpace) => {
      if (++count !== step && name !== step) return full && needsSpace;
      fs.writeSync(2, 'SPOILED\\n');
      if (how === 'kill') process.kill(process.pid, 'SIGKILL');
      full = how === 'full';
      return true;
    };
    for (const name of ['openSync', 'writeFileSync', 'renameSync', 'rmSync']) {
      const real = fs[name];
      fs[name] = (...args) => {
        const writes = name !== 'openSync' || /w/.test(args[1]);
        if (writes && fails(name, /open|write/.test(name))) throw Object.assign(new Error('ENOSPC: no space left'), { code: 'ENOSPC' });
        return real(...args);
      };
    }
    const { spawn } = processes;
    processes.spawn = (program, args, options) =>
      /^(update-ref|symbolic-ref)$/.test(args[0]) && fails(args[0], true)
        ? spawn('/bin/sh', ['-c', 'trap "" XFSZ; ulimit -f 0; exec "$@"', 'sh', program, ...args], options)
        : spawn(program, args, options);`,
  );
}
