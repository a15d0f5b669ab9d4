/** isomorphic-git, loaded on first use: many repositories are answered without it. */
export const inProcess = (): Promise<typeof import('./isomorphic.ts')> => import('./isomorphic.ts');
