import type { MergeStyle, Unjudged } from '../../model/questions/content.ts';
import type { Commit } from '../../model/questions/history.ts';
import { readCommits } from '../evidence/commits.ts';
import type { BaseChanges } from './base-changes.ts';
import { Edits, filesOf, withSameFiles, withSamePaths } from './candidates.ts';
import type { Contents } from './contents.ts';
import { sumOfLines, withEveryNewLine } from './lines.ts';
import { effectsOf, NOT_HERE, type Trial } from './proof.ts';
import type { Stage } from './stages.ts';

/** Looks for the commit that holds each stage's work, by the cheapest signs first. */
export class Search {
  readonly found = new Map<Stage, { into: number; how: MergeStyle }>();
  /** Stages for which some likely commit could not be tried. */
  readonly doubts = new Map<Stage, Unjudged>();
  private readonly proofs = new Map<Stage, number>();
  private readonly tried = new Map<Stage, Set<number>>();

  constructor(
    private readonly contents: Contents,
    private readonly base: BaseChanges,
  ) {}

  /** A `thorough` search also tries commits that merely change the same paths. */
  async run(stages: readonly Stage[], thorough: boolean): Promise<void> {
    const { base, contents } = this;
    const open = await this.attempt(stages, (stage) => withSameFiles(base, stage));
    const edited = open.flatMap(({ changes, step }) => [...changes, ...step]);
    const names = new Set(edited.flatMap(({ path }) => base.namesOf(path)));
    const touches = [...names].flatMap((path) => base.touchesOf(path));
    const sizes = await contents.sizes(filesOf([...edited, ...touches]));
    const bySize = new Edits(base, touches, sizes);
    const crowded = new Set<Stage>();
    for (const stage of open) {
      if (bySize.isCrowded(stage)) crowded.add(stage);
      await contents.breathe();
    }
    const byLines = await this.editsByLines([...crowded], bySize);
    const likely = (stage: Stage): number[] => (crowded.has(stage) ? byLines : bySize).candidates(stage);
    const possible = (stage: Stage): number[] => [...bySize.candidates(stage), ...withSamePaths(base, stage), this.top];
    await this.attempt(open, (stage) => likely(stage).slice(0, 1));
    await this.attempt(open, (stage) => [...likely(stage), ...(thorough ? possible(stage) : [])], true);

    const lacking = new Set(touches.filter((touch) => filesOf([touch]).some((oid) => !sizes.has(oid))).map(pathOf));
    for (const stage of open) {
      const blind = filesOf(stage.changes).some((oid) => !sizes.has(oid));
      if (blind || stage.changes.some(({ path }) => lacking.has(path))) this.doubts.set(stage, NOT_HERE);
      await contents.breathe();
    }
    await this.confirm(stages);
  }

  private get top(): number {
    return this.base.lineage.line.at(-1) ?? -1;
  }

  /** Reading files costs more than asking their sizes, so only those that size cannot tell apart are read. */
  private async editsByLines(stages: readonly Stage[], bySize: Edits): Promise<Edits> {
    const edited = stages.flatMap(({ changes, step }) => [...changes, ...step]);
    const lists = new Set(edited.flatMap((change) => bySize.listsFor(change)));
    const touches = [...lists].flat().sort((one, other) => this.base.lineage.order(one.node, other.node));
    return new Edits(this.base, touches, await this.contents.measure(filesOf([...edited, ...touches]), sumOfLines));
  }

  /** Tries each stage's candidates, and gives back the stages that are still without a proof. `unlikely` ones are sifted first. */
  private async attempt(
    stages: readonly Stage[],
    candidates: (stage: Stage) => number[],
    unlikely = false,
  ): Promise<Stage[]> {
    const { lineage } = this.base;
    const trials: Trial[] = [];
    for (const stage of stages) {
      if (this.proofs.has(stage)) continue;
      const tried = this.tried.get(stage) ?? new Set(lineage.forksOf(stage.node));
      this.tried.set(stage, tried);
      for (const node of candidates(stage).sort(lineage.order)) {
        // A commit that does not descend from the fork has another merge base; the one that brought it in does not.
        const into = lineage.forksOf(stage.node).every((fork) => lineage.reaches(node, fork))
          ? node
          : lineage.carrier(node);
        if (!tried.has(into)) trials.push({ stage, into });
        tried.add(into);
      }
      await this.contents.breathe();
    }
    const worthwhile = unlikely ? await withEveryNewLine(this.contents, this.base, trials) : trials;
    const effects = await effectsOf(this.contents, this.base, worthwhile);
    for (const [index, { stage, into }] of worthwhile.entries()) {
      const effect = effects[index];
      if (effect === 'nothing' && !this.proofs.has(stage)) this.proofs.set(stage, into);
      if (typeof effect === 'object') this.doubts.set(stage, effect);
    }
    return stages.filter((stage) => !this.proofs.has(stage));
  }

  /** Work that was done again after the proving commit is unfinished if the base has taken that commit back. */
  private async confirm(stages: readonly Stage[]): Promise<void> {
    const { ancestry } = this.base.lineage;
    const proved = stages.flatMap((stage) => {
      const into = this.proofs.get(stage);
      return into === undefined ? [] : [{ stage, into, oids: [ancestry.oid(stage.node), ancestry.oid(into)] }];
    });
    const commits = await readCommits(
      this.contents.sources.objects,
      proved.map(({ oids }) => oids),
    );
    const redone: Trial[] = [];
    for (const [index, { stage, into }] of proved.entries()) {
      const [own, proof] = commits[index] ?? [];
      if (!own || !proof) continue;
      this.found.set(stage, { into, how: this.styleOf({ stage, into }, own, proof) });
      if (stage.again || own.author.at > proof.committer.at) redone.push({ stage, into: this.top });
      await this.contents.breathe();
    }
    const effects = await effectsOf(this.contents, this.base, redone);
    for (const [index, { stage }] of redone.entries()) {
      const effect = effects[index];
      if (typeof effect === 'object') this.doubts.set(stage, effect);
      if (typeof effect === 'object' || effect === 'changes') this.found.delete(stage);
    }
  }

  /** A rebase keeps each commit's author, date and subject, and its last commit makes only the last step. */
  private styleOf({ stage, into }: Trial, own: Commit, proof: Commit): MergeStyle {
    const [width, { step, changes }] = [this.base.widths.get(into), stage];
    if (step.length < changes.length && width === changes.length) return 'squash';
    if (own.author.at === proof.author.at && own.subject === proof.subject) return 'rebase';
    return step.length < changes.length && width === step.length ? 'rebase' : 'squash';
  }
}

const pathOf = ({ path }: { path: string }): string => path;
