/* Starting, and answering a key. */

import { existsSync } from 'node:fs';
import { PROGRAM } from '../support/sandbox.ts';
import { firstFrame, keyToFrame, sideBySide, timed } from './measure.ts';
import { generate } from './repositories.ts';
import { box, large, node, report, show, small } from './setting.ts';

function oneCommitAhead() {
  const place = box.at('ahead');
  if (existsSync(place.path)) return place;
  const server = box.init('ahead.git', '--bare');
  small.git('push', '-q', server.path, 'origin/main:refs/heads/main');
  box.at('.').git('clone', '-q', `file://${server.path}`, place.path);
  place.commit('mine');
  return place;
}

export async function start() {
  const [many, big] = [await generate(box, 'many', { commits: 2000, branches: 200 }, false), await large()];
  const ahead = oneCommitAhead();
  const frames = await sideBySide(101, {
    node,
    show: show(ahead),
    status: () => timed(ahead, process.execPath, [PROGRAM, 'status']),
    small: () => firstFrame(small),
    counted: () => firstFrame(small, true),
    large: () => firstFrame(big),
  });
  const keys = await sideBySide(7, {
    node,
    many: () => keyToFrame(many, 200),
    large: () => keyToFrame(big, 1000),
  });
  report('`show`, a clone one commit ahead', frames.show, '`node -e 0`', frames.node, 2.5);
  report('`status`, the same', frames.status, '`node -e 0`', frames.node, 4);
  report('first frame, small', frames.small, '`node -e 0`', frames.node, 4);
  report('frame with all counts, small', frames.counted, '`node -e 0`', frames.node, null);
  report('key to frame, 200 branches', keys.many, '`node -e 0`', keys.node, 0.1);
  report('first frame, large', frames.large, 'small', frames.small, 1.5);
  report('key to frame, large', keys.large, '200 branches', keys.many, 1.5);
}
