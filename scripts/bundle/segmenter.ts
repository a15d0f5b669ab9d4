/*
 * Stands in for Intl.Segmenter. Several libraries make one as they load, and the first costs most of a Node start.
 * This one is made only when some text needs it: in narrow text, each character is a grapheme.
 */
import { isNarrow } from '../../src/text/narrow.ts';

type Segment = Pick<Intl.SegmentData, 'segment' | 'index' | 'input'>;

const { Intl: native } = globalThis;
let real: Intl.Segmenter | undefined;

function segmentsOf(input: string): Intl.Segments {
  real ??= new native.Segmenter();
  return real.segment(input);
}

class LazySegmenter {
  segment(input: string): Iterable<Segment> & Pick<Intl.Segments, 'containing'> {
    if (!isNarrow(input.replaceAll('\x1b', '').replaceAll('\n', ''))) return segmentsOf(input);
    return {
      *[Symbol.iterator](): Iterator<Segment> {
        for (let index = 0; index < input.length; index++) yield { segment: input.charAt(index), index, input };
      },
      containing: (at?: number) => segmentsOf(input).containing(at),
    };
  }
}

export { LazySegmenter as 'Intl.Segmenter' };
