/* Edits that are made by choosing from a list. Each choice shows what it would do here. */
import { changesNothing, planEdit } from '../../edit/plan.ts';
import type { Recipe } from '../../edit/recipe.ts';
import { setUpstream, setValue, unsetUpstream } from '../../edit/value-recipes.ts';
import { PUSH_MODES } from '../../explain/reasons/tracking.ts';
import { branchEffects, overviewsAround } from '../../explain/review.ts';
import { type Branch, PUSH_DEFAULTS } from '../../model/branch.ts';
import { canonicalKey } from '../../model/config/config.ts';
import type { Context } from '../../model/context.ts';
import { Problem } from '../../model/problem.ts';
import { HEADS, shortName } from '../../model/refname.ts';
import { destinationOf } from '../../model/refspec.ts';
import { rememberedRefs } from '../../model/remote-refs.ts';
import { bad, dim, type Line, line } from '../../text/span.ts';
import { openDialog, openPicker } from '../dialogs/actions.ts';
import { analysisOf } from '../repository/loading.ts';
import type { Choice, Store } from '../state.ts';
import { review } from './review.ts';

function effectOf(context: Context, recipe: Recipe): Line[] {
  try {
    const plan = planEdit(context.repo, recipe);
    return changesNothing(plan)
      ? [line(dim('  This is how it is now.'))]
      : branchEffects(...overviewsAround(context, plan));
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    return [line(bad(error.message))];
  }
}

function recipeChoice(store: Store, label: Line, recipe: (context: Context) => Recipe, meaning?: string): Choice {
  return {
    label,
    detail: ({ context }) => [...(meaning ? [line(meaning)] : []), ...effectOf(context, recipe(context))],
    pick: () => review(store, recipe(analysisOf(store).context)),
  };
}

export type Option = readonly [value: string | null, meaning: string];

/** A menu entry that shows a key's value, and leads to the values it could have. null unsets it. */
export function settingChoice(store: Store, name: string, key: string, options: readonly Option[]): Choice {
  const present = analysisOf(store).context.repo.config.raw(canonicalKey(key)).at(-1)?.value ?? null;
  const choices = options.map(([value, meaning]) =>
    recipeChoice(store, line(value ?? 'not set'), () => setValue(key, value), meaning),
  );
  const index = options.findIndex(([value]) => value === present);
  return {
    label: line(name.padEnd(20), dim(present ?? 'not set')),
    pick: () => openPicker(store, key, choices, index),
  };
}

function remoteOptions(store: Store, whose: string, otherwise: string): Option[] {
  return [
    ...analysisOf(store).context.remotes.all.map(({ name }): Option => [name, `Pushes from ${whose} go to ${name}.`]),
    [null, otherwise],
  ];
}

export function pushSettings(store: Store): Choice[] {
  const modes = PUSH_DEFAULTS.map((mode): Option => [mode, `With ${mode}, ${PUSH_MODES[mode]}.`]);
  return [
    settingChoice(
      store,
      'remote.pushDefault',
      'remote.pushDefault',
      remoteOptions(store, 'every branch', 'Each branch pushes to the remote that it pulls from.'),
    ),
    settingChoice(store, 'push.default', 'push.default', [...modes, [null, "git's default is simple."]]),
  ];
}

function chooseUpstream(store: Store, branch: Branch): void {
  const { repo, remotes } = analysisOf(store).context;
  const remoteBranches = remotes.all.flatMap((remote) =>
    rememberedRefs(repo, remote)
      .refs.under(HEADS)
      .flatMap(({ name: merge }) => {
        const tracking = destinationOf(remote.fetch, merge)?.name;
        return tracking ? [{ remote: remote.name, merge, tracking }] : [];
      }),
  );
  const own = repo.refs
    .under(HEADS)
    .filter(({ name }) => name !== branch.ref)
    .map(({ name }) => ({ remote: '.', merge: name, tracking: name }));
  const sameNameFirst = remoteBranches.toSorted(
    (a, b) => Number(b.merge === branch.ref) - Number(a.merge === branch.ref),
  );
  const upstreams = [...sameNameFirst, ...own];
  const choices = upstreams.map((upstream) =>
    recipeChoice(store, line(shortName(upstream.tracking), upstream.remote === '.' && dim('  (your own)')), (context) =>
      setUpstream(context, branch, upstream),
    ),
  );
  const none =
    branch.merge.length > 0
      ? [recipeChoice(store, line('no upstream'), (context) => unsetUpstream(context, branch))]
      : [];
  const present = upstreams.findIndex(
    ({ remote, merge }) => remote === branch.remote?.value && merge === branch.merge[0]?.value,
  );
  openPicker(store, `Upstream of ${branch.name}`, [...choices, ...none], present);
}

export function editBranch(store: Store, branch: Branch): void {
  const present =
    branch.remote && branch.merge[0] ? `${shortName(branch.merge[0].value)} on ${branch.remote.value}` : 'not set';
  const choices = [
    { label: line('upstream'.padEnd(20), dim(present)), pick: () => chooseUpstream(store, branch) },
    settingChoice(
      store,
      'pushRemote',
      `branch.${branch.name}.pushRemote`,
      remoteOptions(store, branch.name, 'remote.pushDefault decides, or else the remote that it pulls from.'),
    ),
    ...pushSettings(store),
  ];
  openDialog(store, {
    mode: 'choice',
    title: `Edit ${branch.name}`,
    intro: [line('The first two are for this branch, the others for all.')],
    choices,
  });
}
