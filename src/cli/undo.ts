import { changesHere } from '../edit/journal/change.ts';
import { refusal } from '../edit/recipe.ts';
import { type Entry, finish, forget, type Prospect, prospectOf, readJournal, undo } from '../edit/undo.ts';
import {
  halfDoneSentence,
  isStuck,
  journalLines,
  pushLines,
  straySentences,
  stuckLines,
  unreadableSentence,
} from '../explain/journal.ts';
import { Git } from '../git/git.ts';
import type { Repository } from '../model/repository.ts';
import { readRepository } from '../reader/repository.ts';
import { line } from '../text/span.ts';
import { type Invocation, usageProblem } from './arguments.ts';
import { CANNOT, FINE, printLines, printMessage } from './output.ts';

const PASS_OVER = 'To reach the changes before it: refscope undo --forget';
const ALL = Number.POSITIVE_INFINITY;

export function reportHalfDone(repo: Repository): void {
  for (const entry of readJournal(repo.location.commonDir).entries.filter(({ progress }) => progress !== 'done')) {
    const prospect = prospectOf(repo, entry);
    const ways = '"refscope undo" takes it back, and "refscope undo --finish" completes it.';
    printMessage(
      'fault' in prospect ? unreadableSentence(prospect) : `${halfDoneSentence(prospect, Date.now())} ${ways}`,
    );
  }
}

async function takeBack(git: Git, prospect: Prospect): Promise<number> {
  const { entry } = prospect;
  if (isStuck(prospect)) {
    printLines(stuckLines(prospect, ALL));
    throw refusal(`Cannot undo "${entry.title}". Nothing was written.`, PASS_OVER);
  }
  const undone = await undo(git, entry);
  const { change } = undone;
  printLines([
    line(
      changesHere(change)
        ? `Undone: ${entry.title}.`
        : `"${entry.title}" changed nothing here, and is now off the list.`,
    ),
    ...straySentences(undone).map((sentence) => line(sentence)),
    ...pushLines(change.pushed, ALL),
  ]);
  return changesHere(change) || change.pushed.length === 0 ? FINE : CANNOT;
}

async function complete(git: Git, entry: Entry): Promise<number> {
  if (entry.progress === 'done') throw refusal('Nothing is half done.', 'refscope undo --list shows the journal.');
  await finish(git, entry);
  const onlyKept = entry.kind === 'run' && entry.progress === 'doing';
  printLines([
    line(
      onlyKept ? `Kept as far as it got. To complete it, run it again: ${entry.title}` : `Finished: ${entry.title}.`,
    ),
  ]);
  return FINE;
}

export async function undoCommand({ directory, flags, command }: Invocation): Promise<number> {
  if (['list', 'finish', 'forget'].filter((flag) => flags.has(flag)).length > 1)
    throw usageProblem('Give only one of --list, --finish and --forget.', command);
  const git = new Git(directory, process.env);
  const repo = await readRepository(git);
  const journal = readJournal(repo.location.commonDir);
  if (flags.has('list')) {
    for (const entry of journal.unreadable) printMessage(unreadableSentence(entry));
    printLines(journalLines(journal, Date.now()));
    return FINE;
  }
  const last = journal.next;
  if (!last) throw refusal('There is nothing to undo.', 'Only changes that refscope made here can be.');
  if (flags.has('forget')) {
    forget(last);
    printLines([line(`Forgotten, and left as it is: ${'title' in last ? last.title : last.path}.`)]);
    return FINE;
  }
  const prospect = 'fault' in last ? last : prospectOf(repo, last);
  if ('fault' in prospect) throw refusal(unreadableSentence(prospect), PASS_OVER);
  return flags.has('finish') ? complete(git, prospect.entry) : takeBack(git, prospect);
}
