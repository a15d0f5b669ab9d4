/** The installed git's major and minor version; null where there is no git, which counts as the newest. */
export type GitVersion = readonly [major: number, minor: number] | null;

/** The release in which each behaviour first appears. */
const SINCE = {
  pullRefusesDivergence: [2, 34],
  includeIfHasconfig: [2, 36],
  onlyRemoteIsDefault: [2, 37],
  autoSetupRemote: [2, 37],
  fetchAllSetting: [2, 44],
  dotGitIsNotBare: [2, 44],
  whitespaceKeptInValues: [2, 45],
  reftable: [2, 45],
  emptyUrlClearsList: [2, 46],
  safeDirectoryPrefix: [2, 46],
  fetchCreatesRemoteHead: [2, 48],
  serverOption: [2, 48],
  nestedNamesRefused: [2, 51],
  pushToGroup: [2, 55],
  negotiationSettings: [2, 55],
  includeIfWorktree: [2, 56],
  fetchFollowRemoteHead: [2, 56],
  pushUrlFindsRemote: [2, 56],
  legacyRemotesDropped: [3, 0],
} as const;

export type Behaviour = keyof typeof SINCE;

/** Stands in for a missing git. 3.0 is only planned, so its removals are not assumed. */
const NEWEST: GitVersion & object = [2, 56];

export function has(version: GitVersion, behaviour: Behaviour): boolean {
  const [major, minor] = version ?? NEWEST;
  const [sinceMajor, sinceMinor] = SINCE[behaviour];
  return major === sinceMajor ? minor >= sinceMinor : major > sinceMajor;
}

export function parseVersion(output: string): GitVersion {
  const found = /(\d+)\.(\d+)/.exec(output);
  return found ? [Number(found[1]), Number(found[2])] : null;
}
