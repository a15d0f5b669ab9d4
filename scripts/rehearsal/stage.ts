/*
 * Loaded before the built program, with `node --require`. It poses as a terminal, presses some keys, and at the end
 * saves the code that V8 has compiled on the way.
 */
import { writeFileSync } from 'node:fs';
import { PassThrough } from 'node:stream';
import { Script } from 'node:vm';

/** Each cue is text to wait for, then the keys to press. */
const cues: [string, string][] = JSON.parse(process.env.REFSCOPE_CUES ?? '[]');

/** Time for the rest of a screen to fill in. */
const LOOK_MS = 200;
const GIVE_UP_MS = 60_000;
setTimeout(() => process.exit(1), GIVE_UP_MS).unref();

// A cache fits only the flags that it was made under, and a start has the usual ones.
Object.assign(require('node:v8'), { setFlagsFromString() {} });

const scripts = new Map<string, Script>();
Object.assign(require('node:vm'), {
  Script: class extends Script {
    constructor(source: string, options: { filename: string }) {
      super(source, options);
      scripts.set(options.filename, this);
    }
  },
});
process.on('exit', () => {
  for (const [file, script] of scripts) writeFileSync(`${file}.cache`, script.createCachedData());
  if (cues[0]) console.error(`It never showed "${cues[0][0]}".`);
  if (cues[0]) process.exitCode = 1;
});

if (cues.length > 0) {
  const nothing = (): void => {};
  const keyboard = Object.assign(new PassThrough(), { isTTY: true, setRawMode: nothing, ref: nothing, unref: nothing });
  const screen = Object.assign(new PassThrough(), { isTTY: true, columns: 120, rows: 40 });
  screen.on('data', (frame: Buffer) => {
    if (cues[0] && frame.includes(cues[0][0])) setTimeout((keys) => keyboard.write(keys), LOOK_MS, cues.shift()?.[1]);
  });
  Object.defineProperties(process, { stdin: { value: keyboard }, stdout: { value: screen } });
}
