/** isomorphic-git, loaded on first use: commands that read no repository do without it. */
export const inProcess = (): Promise<typeof import('./isomorphic.ts')> => import('./isomorphic.ts');
