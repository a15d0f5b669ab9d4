import { HEADS, REMOTES, shortName, TAGS } from '../model/refname.ts';
import type { ParsedRefspec, Refspec } from '../model/refspec.ts';
import { concealed } from '../text/display.ts';
import { lineWidth, spaces } from '../text/layout.ts';
import { accent, bad, dim, type Line, line, type Span, strong, warn } from '../text/span.ts';

/** A URL that stands in a refspec's place is shown whole, since its secret could not be masked in its parts. */
export const staysWhole = ({ text }: ParsedRefspec): boolean => concealed(text) !== text;

function described(name: string): string {
  if (name === `${HEADS}*`) return 'every branch';
  if (name === `${TAGS}*`) return 'every tag';
  if (name === 'refs/*') return 'every ref';
  if (name.includes('*')) return `every ref that matches ${name}`;
  return name.startsWith(HEADS)
    ? `the branch ${shortName(name)}`
    : name.startsWith(TAGS)
      ? `the tag ${shortName(name)}`
      : name;
}

function fetchSentence({ src, dst, force, pattern }: Refspec): string {
  const what =
    src === '' || src === 'HEAD'
      ? "the remote's default branch"
      : `${described(src)} ${pattern ? 'on' : 'from'} the remote`;
  if (!dst) return `Fetches ${what} into FETCH_HEAD, and names no ref to keep it in.`;
  const how = force ? 'even if its history was rewritten' : 'but only if that is a fast-forward';
  return `Copies ${what} to ${dst} here${dst.startsWith(REMOTES) ? ` (your remote-tracking ref${pattern ? 's' : ''})` : ''}, ${how}.`;
}

function pushSentence({ src, dst, force, matching, pattern }: Refspec): string {
  const how = force ? 'overwriting whatever is there' : 'but only if that is a fast-forward';
  if (matching) return `Pushes every branch that both sides have by the same name, ${how}.`;
  if (src === '') return `Deletes ${described(dst ?? '')} on the remote: an empty source pushes nothing into it.`;
  const what = src === 'HEAD' ? 'the branch you are on' : described(src);
  const where =
    dst === null || dst === src
      ? `the same name${dst === null && !pattern ? ' (unless the config maps it)' : ''}`
      : dst;
  return `Sends ${what} from here to ${where} on the remote, ${how}.`;
}

/** One plain sentence on the whole refspec. */
export function refspecSentence(spec: ParsedRefspec): string {
  if (!spec.valid) return `git rejects this refspec: ${spec.fault.cause}.`;
  if (staysWhole(spec)) return 'This looks like a URL with a secret in it, but here git reads it as a refspec.';
  if (!spec.negative) return spec.direction === 'fetch' ? fetchSentence(spec) : pushSentence(spec);
  return `Leaves out ${described(spec.src)}, whatever other refspecs say.${spec.direction === 'push' ? ' On a push it is matched against destinations.' : ''}`;
}

/** The refspec's parts in a row, with a label under each; or, if it is invalid, a mark under the fault. */
export function refspecDiagram(spec: ParsedRefspec): Line[] {
  if (staysWhole(spec)) return [line(spec.text)];
  if (!spec.valid)
    return [line(spec.text), line(spaces(lineWidth(line(spec.text.slice(0, spec.fault.at)))), bad('^ here'))];
  const [from, to] = spec.direction === 'fetch' ? ['remote', 'here'] : ['here', 'remote'];
  const parts: [Span, string][] = [];
  if (spec.force) parts.push([warn('+'), 'force']);
  if (spec.negative) parts.push([warn('^'), 'leave out']);
  if (spec.matching) parts.push([strong(':'), 'matching branches']);
  else parts.push([accent(spec.src || '(empty)'), spec.negative ? 'what' : `source (${from})`]);
  if (spec.dst !== null) parts.push([strong(':'), ''], [accent(spec.dst || '(empty)'), `destination (${to})`]);
  if (spec.pattern) parts.push([dim('*'), spec.dst ? 'same text both sides' : 'any text']);
  const row = (pick: (part: [Span, string]) => Span): Line =>
    parts.flatMap((part, index) => {
      const width = Math.max(lineWidth([part[0]]), part[1].length) + (parts[index + 1]?.[0].text === '*' ? 4 : 2);
      return [pick(part), spaces(index === parts.length - 1 ? 0 : width - lineWidth([pick(part)]))];
    });
  return [row(([text]) => text), row(([, label]) => dim(label))];
}
