import { statusOf } from '../../src/advice/situations/situation.ts';
import { commandsOfWay } from '../../src/advice/way.ts';
import { endpointsFor } from '../../src/cli/status.ts';
import { Place, type Sandbox } from './sandbox.ts';

class Actor extends Place {
  /** Through one shell, since starting a process from the test runner costs more than git does. */
  override commit(subject: string) {
    this.write(subject.replace(/\W/g, '_'), subject);
    const { status, stdout, stderr } = this.spawn('sh', [
      '-ec',
      'git add .; git commit -qm "$0"; git rev-parse HEAD',
      subject,
    ]);
    if (status !== 0) throw new Error(stderr);
    return stdout.trim();
  }
}

/** The same directory, used by someone with a name of their own. Each commit is made a second after the last. */
export function actingAs(place: Place, name: string) {
  const shared = place.box as Sandbox & { clock?: number };
  const email = `${name.toLowerCase()}@example.com`;
  const box = Object.create(shared, {
    env: {
      get() {
        shared.clock = (shared.clock ?? Math.floor(Date.now() / 1000) - 7200) + 1;
        const who = (role: string) => ({
          [`GIT_${role}_NAME`]: name,
          [`GIT_${role}_EMAIL`]: email,
          [`GIT_${role}_DATE`]: `${shared.clock} +0000`,
        });
        return { ...shared.env, ...who('AUTHOR'), ...who('COMMITTER') };
      },
    },
  });
  return new Actor(box, place.path);
}

/** A branch's status, made in this process, with each way's commands and the conflicts foreseen for the first. */
export async function adviceFor(place: Place, branch: string | null = null, { check = false } = {}) {
  const reading = await place.open();
  const { context } = reading;
  const ref = branch && `refs/heads/${branch}`;
  if (check) await reading.check(endpointsFor(context, [ref]));
  const status = await reading.settle(() => statusOf(context, ref, Date.now()));
  const ways = status.ways.map((way) => ({ ...way, commands: commandsOfWay(context.repo, way) }));
  const conflicts = () =>
    reading.settle(() =>
      (ways[0]?.joins ?? []).flatMap(
        ({ how, ours, theirs, from }) =>
          context.knowledge.ask('conflicts', how, ours, theirs, ...(from ? [from] : [])) ?? [],
      ),
    );
  return { ...status, repo: context.repo, ways, commands: ways[0]?.commands ?? [], conflicts };
}

/** Types the commands into a shell, stopping at the first that fails. */
export function type(place: Place, commands: readonly string[]) {
  const { status, stdout, stderr } = place.spawn('sh', ['-ec', commands.join('\n')]);
  return { ok: status === 0, said: `${commands.join('\n')}\n${stdout}${stderr}` };
}

/** Types first ways until none is left, and returns each round's situation and commands. */
export async function follow(place: Place, branch: string | null = null, options = {}) {
  const rounds = [];
  while (rounds.length < 6) {
    const advice = await adviceFor(place, branch, options);
    rounds.push(advice);
    if (advice.commands.length === 0) return rounds;
    const { ok, said } = type(place, advice.commands);
    if (!ok) throw new Error(`${advice.code}: ${said}`);
    if (branch && place.tryGit('rev-parse', '--verify', `refs/heads/${branch}`).status !== 0) return rounds;
  }
  throw new Error(`No end after six rounds: ${rounds.map(({ code }) => code)}`);
}
