import type { WorkTreeChanges } from '../knowledge.ts';

/** Questions about files on this computer. */
export interface DiskAnswers {
  /** () */
  workTree: WorkTreeChanges;
  /** (path): whether a local URL leads to anything. */
  pathExists: boolean;
}
