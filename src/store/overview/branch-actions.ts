/* Switching, renaming and publishing, from Branches. */
import { publish, renameTo, switchTo } from '../../advice/branch-ways.ts';
import type { Way } from '../../advice/way.ts';
import type { Context } from '../../model/context.ts';
import type { BranchState } from '../../model/overview.ts';
import { dim, line } from '../../text/span.ts';
import { openDialog } from '../dialogs/actions.ts';
import { fieldOf } from '../input/field.ts';
import { analysisOf, holdingInput, settle } from '../repository/loading.ts';
import type { Store } from '../state.ts';
import { reviewWay } from '../ways/run.ts';

async function propose(store: Store, { ref }: BranchState, wayIn: (context: Context) => Way): Promise<void> {
  const way = await holdingInput(store, () => settle(store, wayIn));
  return reviewWay(store, way, { repo: analysisOf(store).context.repo, about: ref });
}

export const switchBranch = (store: Store, branch: BranchState): Promise<void> =>
  propose(store, branch, (context) => switchTo(context, branch));

export const publishBranch = (store: Store, branch: BranchState): Promise<void> =>
  propose(store, branch, (context) => publish(context, branch, store.getState().now));

export function renameBranch(store: Store, branch: BranchState): void {
  openDialog(store, {
    mode: 'field',
    title: `Rename ${branch.name}`,
    intro: [line('Its settings and its reflog follow. ', dim('The name on a remote stays as it is.'))],
    field: fieldOf(branch.name),
    accept: {
      label: 'review',
      run: (text) => propose(store, branch, (context) => renameTo(context, branch, text.trim())),
    },
  });
}
