import type { ReactNode } from 'react';
import { layoutOf } from '../../src/store/geometry.ts';
import { useSelect } from '../store.ts';
import { BranchesPane } from './BranchesPane.tsx';
import { CommitsPane } from './CommitsPane.tsx';
import { RefspecsPane, RemotesPane, UrlsPane } from './RemotePanes.tsx';
import { WhyPane } from './WhyPane.tsx';

export function OverviewScreen(): ReactNode {
  const { remotes, urls, refspecs, branches, commits, why } = useSelect(layoutOf);
  return (
    <>
      {remotes && <RemotesPane rect={remotes} />}
      {urls && <UrlsPane rect={urls} />}
      {refspecs && <RefspecsPane rect={refspecs} />}
      {branches && <BranchesPane rect={branches} />}
      {commits && <CommitsPane rect={commits} />}
      {why && <WhyPane rect={why} />}
    </>
  );
}
