import { Box, Text } from 'ink';
import type { ReactNode } from 'react';
import { FRAME, type Rect } from '../src/store/geometry.ts';
import { paint } from '../src/text/display.ts';
import { fit, lineWidth, shorten, spaces, trusted } from '../src/text/layout.ts';
import { dim, type Line, line, type Span, strong } from '../src/text/span.ts';

/** Lines at a fixed place. They are already cut to size, so Ink has nothing to wrap. */
export function Lines({ rect, lines }: { rect: Rect; lines: readonly Line[] }): ReactNode {
  return (
    <Box position="absolute" left={rect.x} top={rect.y} width={rect.width} height={rect.height}>
      <Text>{lines.map(paint).join('\n')}</Text>
    </Box>
  );
}

export interface PaneProps {
  rect: Rect;
  title: string;
  /** Set into the frame: top right, bottom left, bottom right. */
  note?: Line;
  foot?: Line;
  position?: string;
  focused?: boolean;
  /** Lines start with a cursor mark, in the place of the left padding. */
  marked?: boolean;
  lines: readonly Line[];
}

function edge(corners: string, left: Line, right: Line, width: number, stroke: (text: string) => Span): Line {
  const inset = (label: Line, room: number): Line =>
    label.length > 0 && room > 4 ? [spaces(1), ...shorten(label, room - 2), spaces(1)] : [];
  const first = inset(
    left,
    width - 3 - Math.min(lineWidth(right) + 2, Math.max(20, width >> 2)) * Math.sign(right.length),
  );
  const second = inset(right, width - 3 - lineWidth(first));
  return [
    stroke(corners.charAt(0)),
    ...first,
    stroke('─'.repeat(Math.max(0, width - 2 - lineWidth(first) - lineWidth(second)))),
    ...second,
    stroke(corners.charAt(1)),
  ];
}

export function Pane({
  rect,
  title,
  note = [],
  foot = [],
  position,
  focused = false,
  marked = false,
  lines,
}: PaneProps): ReactNode {
  const stroke = (text: string): Span => trusted({ text, tone: focused ? 'accent' : 'dim' });
  const [left, right] = [marked ? [stroke('│')] : [stroke('│'), spaces(1)], [spaces(1), stroke('│')]];
  const inner = rect.width - FRAME.columns + Number(marked);
  const framed = [
    edge('╭╮', line(focused ? { text: title, tone: 'focus' } : strong(title)), note, rect.width, stroke),
    ...Array.from({ length: rect.height - FRAME.rows }, (_, row) => [
      ...left,
      ...fit(lines[row] ?? [], inner),
      ...right,
    ]),
    edge('╰╯', foot, position ? line(dim(position)) : [], rect.width, stroke),
  ];
  return <Lines rect={rect} lines={framed} />;
}
