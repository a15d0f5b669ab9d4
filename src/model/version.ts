type Release = readonly [major: number, minor: number, patch?: number];

/** The installed git's version; null where there is no git, which counts as the newest. */
export type GitVersion = Release | null;

/** The release in which each behaviour first appears. */
const SINCE = {
  configFromEnvironment: [2, 31],
  pullRefusesDivergence: [2, 33, 1],
  includeIfHasconfig: [2, 36],
  onlyRemoteIsDefault: [2, 37],
  autoSetupRemote: [2, 37],
  mirrorSettingTakesFlags: [2, 43, 1],
  fetchAllSetting: [2, 44],
  dotGitIsNotBare: [2, 44],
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
  const found = /(\d+)\.(\d+)(?:\.(\d+))?/.exec(output);
  return found ? [Number(found[1]), Number(found[2]), Number(found[3] ?? 0)] : null;
}
