import type { MouseEvent } from '../store/input/navigation.ts';

const KINDS: Record<string, MouseEvent['kind']> = { 0: 'click', 64: 'wheel-up', 65: 'wheel-down' };

/** Turns on xterm's mouse reports, which Ink reads and drops. Returns how to turn them off. */
export function listenToMouse(handle: (event: MouseEvent) => void): () => void {
  const onData = (data: Buffer | string): void => {
    for (const report of data.toString().split('\x1b').slice(1)) {
      const [, button = '', x, y] = /^\[<(\d+);(\d+);(\d+)M/.exec(report) ?? [];
      const kind = KINDS[button];
      if (kind) handle({ kind, x: Number(x) - 1, y: Number(y) - 1 });
    }
  };
  process.stdin.on('data', onData);
  process.stdout.write('\x1b[?1000h\x1b[?1006h');
  return () => {
    process.stdin.off('data', onData);
    process.stdout.write('\x1b[?1006l\x1b[?1000l');
  };
}
