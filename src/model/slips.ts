/* What goes wrong when a URL is copied and pasted, and the URL that was meant. */
import { splitWords } from './shell.ts';

export interface Slip {
  /** Sentences that quote no part of the URL, so that they can hold no secret. */
  cause: string;
  mended: string;
}

const LOOKS_LIKE_URL = /^['"]?(?:\w+:\/\/|[\w.@-]+:\S|\.{0,2}\/|~)/;
/** Options of `git clone` whose value could be taken for the URL. */
const TAKES_A_PATH =
  /^(-c|-u|--(config|upload-pack|reference(-if-able)?|template|separate-git-dir|filter|bundle-uri))$/;

function outOfCommand(text: string): string {
  if (!/^(?:[$%>] +)?git +(?:clone|remote +(?:add|set-url)|submodule +add) /.test(text)) return text;
  const words = splitWords(text).map((word) => word.text);
  return words.find((word, at) => LOOKS_LIKE_URL.test(word) && !TAKES_A_PATH.test(words[at - 1] ?? '')) ?? text;
}

/** Each captures the repository's own address. A group may be called "issues", so other hosts need more evidence. */
const WEB_PAGES = [
  /^(https?:\/\/[^/]+\/.+?)\/-\//,
  /^(https?:\/\/(?:[^/]*@)?(?:www\.)?(?:github\.com|bitbucket\.org|codeberg\.org)\/[^/]+\/[^/]+)\/(?!\.git\/?$)[^?#]/,
  /^(https?:\/\/[^/]+\/[^/]+\/[^/]+)\/(?:(?:tree|blob|commits?|src\/branch)\/[^?#]|(?:pulls?|issues)\/\d+(?:[/?#]|$))(?!.*\.git\/?$)/,
];

function outOfWebPage(url: string): string {
  const page = url.replace(/^(https?:\/\/[^/]+\/[^@?#]+?)(?:\?tab=[\w-]*)?(?:#[\w*-]*)?$/, '$1');
  const repository = WEB_PAGES.map((form) => form.exec(page)?.[1]).find(Boolean);
  if (repository) return repository.replace(/(\.git)?$/, '.git');
  return page.replace(/^(https?:\/\/.+)\/projects\/([^/]+)\/repos\/([^/]+)\/browse\b.*/, '$1/scm/$2/$3.git');
}

/** In the order in which they are undone. */
const SLIPS: readonly (readonly [cause: string, mend: (url: string) => string])[] = [
  [
    'It holds an invisible character.',
    (url) => url.replace(/[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]/g, ''),
  ],
  ['It starts or ends with a space.', (url) => url.trim()],
  [
    'It has quotes or brackets around it.',
    (url) => /^(?:(['"`])(.+)\1|[<\u2018\u201c](.+)[>\u2019\u201d])$/s.exec(url)?.slice(2).join('').trim() ?? url,
  ],
  ['It is a whole git command, not just its URL.', outOfCommand],
  [
    'It is a line of git remote -v, not just its URL.',
    (url) => /^(?:\S+\s+)?(\S+) \((?:fetch|push)\)$/.exec(url)?.[1] ?? url,
  ],
  ['Its scheme is written twice.', (url) => url.replace(/^https?:\/\/(?=https?:\/\/)/, '')],
  ['The :// after its scheme is not whole.', (url) => url.replace(/^(https?|ssh)(?::\/|\/\/)(?=\w)/, '$1://')],
  [
    'It has no scheme, so git takes it for a local path.',
    (url) => url.replace(/^(?=(?:[a-z\d-]+\.)+(?:com|org|net|io|dev)\/[^/]+\/[^/])/, 'https://'),
  ],
  [
    'It has a slash after the host where ssh needs a colon, so git takes it for a local path.',
    (url) => url.replace(/^(\w[\w.-]*@[a-z][\w.-]*|git@[\d.]+)\/(?=[^/])/i, '$1:'),
  ],
  [
    'It mixes the two forms for ssh: after ssh:// a colon starts a port number.',
    (url) => url.replace(/^ssh:\/\/((?:[^/@:]*@)?[\w.-]+:(?!\d*(?:\/|$))[^@]*)$/, '$1'),
  ],
  [
    'It has a colon after the host, which starts a port number.',
    (url) => url.replace(/^(https?:\/\/(?:[^/@]*@)?[\w-]+(?:\.[\w-]+)+):(?!\d*\/)(?=[\w.~-]+\/[^@]*$)/, '$1/'),
  ],
  ['It is the address of a web page, not of the repository.', outOfWebPage],
];

/** Slips nest, as quotes inside a command inside quotes. */
const MOST_UNDONE = 8;

export function slipIn(url: string): Slip | null {
  const causes = new Set<string>();
  let mended = url;
  for (let undone = 0; undone < MOST_UNDONE; undone++) {
    const [cause, mend] = SLIPS.find(([, each]) => each(mended) !== mended) ?? [];
    if (!cause || !mend) break;
    causes.add(cause);
    mended = mend(mended);
  }
  return causes.size > 0 && mended !== '' ? { cause: [...causes].join(' '), mended } : null;
}

export const slipSentence = ({ cause, mended }: Slip): string => `${cause} Did you mean ${mended} instead?`;
