/* The interface on 100,000 remote-tracking refs. */

import { setTimeout as pause } from 'node:timers/promises';
import type { Place } from '../support/sandbox.ts';
import { Terminal } from '../support/terminal.ts';
import { hasCounts, hasData, peakOf, SIZE, sideBySide } from './measure.ts';
import { generate } from './repositories.ts';
import { box, large, node, report } from './setting.ts';

/** Each visit's keys, and what shows once its work is done. */
const VISITS: Record<string, [keys: string[], done: RegExp]> = {
  counting: [[], /\* main +origin\/main +↓.*behind/],
  'a preview of a fetch': [['f'], /\d+ refs, \d+ up to date/],
  'a preview of a pull': [['p'], /It fast-forwards main/],
  'a preview of a push': [['P'], /local out of date|rejected/],
  'one of a push of them all': [['P', '--mirror'], /\d{6} refs/],
  'the Doctor': [['3'], /branch-situation/],
  "a remote's branches": [['b'], /pr\/1000 .*ago/],
  'those by age': [['b', 's'], /pr\/93926.*ago[\s\S]*newest first/],
  Tidy: [['t'], /Enter will|nothing to tidy/],
  Learn: [['4', '/', 'stale', 'enter', 'down'], /In this repository/],
  "a remote's details": [['enter'], /In effect/],
};

const PROBE_EVERY_MS = 5;

/**
 * The longest that the program goes without answering, from a key until its work is done. The probe is a change of
 * the window's width, since that is drawn on every screen and in every field, and changes nothing.
 */
async function longestWait(place: Place, keys: string[], done: RegExp) {
  const terminal = new Terminal(place, SIZE);
  await terminal.until(() => hasData(terminal) && (keys.length === 0 || hasCounts(terminal)));
  terminal.press(...keys);
  let longest = 0;
  const giveUp = performance.now() + 40_000;
  for (let probe = 0, after = 0; after < 20; probe++) {
    const [columns, start] = [SIZE.columns - 1 + (probe % 2), performance.now()];
    terminal.resize(columns, SIZE.rows);
    const drawn = terminal.raw.length;
    await terminal.until(
      () =>
        terminal.raw.length > drawn &&
        terminal.lines.some((line) => line.length === columns && /^╰.*[─ ]╯$/.test(line)),
    );
    longest = Math.max(longest, terminal.lastOutput - start);
    if (done.test(terminal.screen)) after++;
    if (start > giveUp) throw new Error(`Never saw ${done} in:\n${terminal.screen}`);
    await pause(PROBE_EVERY_MS);
  }
  await terminal.stop();
  return longest;
}

async function tenPreviews(place: Place) {
  const terminal = new Terminal(place, SIZE);
  await terminal.until(() => hasCounts(terminal));
  const start = performance.now();
  let first = 0;
  for (let round = 0; round < 10; round++) {
    await terminal.press('f').until(/\d+ refs, \d+ up to date/);
    first ||= terminal.lastOutput - start;
    await terminal.press('enter', 'P').until(/local out of date|rejected/);
    await terminal.press('enter', '1').until(() => hasCounts(terminal));
  }
  const peak = peakOf(terminal.pty.pid);
  await terminal.stop();
  return { first, peak };
}

/** From starting the process to the frame that lists origin's branches. */
async function listOpens(place: Place) {
  const start = performance.now();
  const terminal = new Terminal(place, SIZE);
  await terminal.until(() => hasData(terminal));
  await terminal.press('b').until(/▸ +main[\s\S]*pr\/0/);
  const taken = terminal.lastOutput - start;
  await terminal.stop();
  return taken;
}

export async function manyRefs() {
  const big = await large();
  for (const [name, [keys, done]] of Object.entries(VISITS)) {
    const times = await sideBySide(9, { node, wait: () => longestWait(big, keys, done) });
    report(`longest wait: ${name}`, times.wait, '`node -e 0`', times.node, 2);
  }
  const { first, peak } = await tenPreviews(big);
  report('preview of a fetch of 100,000 refs', first, '`node -e 0`', node(), null);
  report('peak memory, ten such previews', peak, 'the budget', 300, 1, 'MB');
  const [few, many] = [10, 100_000].map((extraRefs) => ({ commits: 2000, branches: 5, extraRefs }));
  const places = [await generate(box, 'refs-10', few, true), await generate(box, 'refs-100000', many, true)];
  const times = await sideBySide(11, { few: () => listOpens(places[0]), many: () => listOpens(places[1]) });
  report("a remote's 100,000 branches are listed", times.many, '10', times.few, 1.5);
}
