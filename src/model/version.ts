type Release = readonly [major: number, minor: number, patch?: number];

/** The installed git's version; null where there is no git, which counts as the newest. */
export type GitVersion = Release | null;

/** The release in which each behaviour first appears. */
const SINCE = {
  configFromEnvironment: [2, 31],
  prefetch: [2, 32],
  pullRefusesDivergence: [2, 33, 1],
  missingTipObjectRefused: [2, 33, 1],
  pullVerifyFlag: [2, 34],
  damagedRefStopsFetch: [2, 34],
  includeIfHasconfig: [2, 36],
  refetch: [2, 36],
  onlyRemoteIsDefault: [2, 37],
  autoSetupRemote: [2, 37],
  fetchPorcelain: [2, 41],
  pushBranchesFlag: [2, 41],
  deletesOneLevelRef: [2, 41],
  ipFlagsNotNegated: [2, 42],
  mirrorSettingTakesFlags: [2, 43, 1],
  fetchAllSetting: [2, 44],
  dotGitIsNotBare: [2, 44],
  pruneIsOneTransaction: [2, 44],
  worktreeIsNotBare: [2, 45],
  whitespaceKeptInValues: [2, 45],
  reftable: [2, 45],
  safeDirectoryPrefix: [2, 45, 3],
  emptyUrlClearsList: [2, 46],
  safeDirectoryNormalised: [2, 46, 1],
  fetchCreatesRemoteHead: [2, 48],
  serverOption: [2, 48],
  exclusionsAskNothing: [2, 50],
  nestedNamesRefused: [2, 51],
  batchedRefUpdates: [2, 51],
  pullAutostashSetting: [2, 51],
  compactSummary: [2, 51],
  batchSurvivesLock: [2, 51, 1],
  rejectionSparesOthers: [2, 53],
  configuredHooks: [2, 54],
  pushToGroup: [2, 55],
  negotiationSettings: [2, 55],
  includeIfWorktree: [2, 56],
  fetchFollowRemoteHead: [2, 56],
  pushUrlFindsRemote: [2, 56],
  legacyRemotesDropped: [3, 0],
} as const satisfies Record<string, Release>;

export type Behaviour = keyof typeof SINCE;

/** Stands in for a missing git. 3.0 is only planned, so its removals are not assumed. */
const NEWEST: Release = [2, 56];

export function has(version: GitVersion, behaviour: Behaviour): boolean {
  const [major, minor, patch = 0] = version ?? NEWEST;
  const [sinceMajor, sinceMinor, sincePatch = 0]: Release = SINCE[behaviour];
  return (major - sinceMajor || minor - sinceMinor || patch - sincePatch) >= 0;
}

export function parseVersion(output: string): GitVersion {
  const [, major, minor, patch = '0'] = /(\d+)\.(\d+)(?:\.(\d+|GIT))?/.exec(output) ?? [];
  if (major === undefined) return null;
  // A build made after a release, from a tree without tags, is on its way to the next one.
  return patch === 'GIT' ? [Number(major), Number(minor) + 1, 0] : [Number(major), Number(minor), Number(patch)];
}
