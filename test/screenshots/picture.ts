import { createRequire } from 'node:module';
import { type RenderedImage, Resvg } from '@resvg/resvg-js';
import gifenc from 'gifenc';
import type { Terminal } from '../support/terminal.ts';

export const THEMES = {
  dark: { ground: '#1b1e24', ink: '#dcdfe4', palette: { 1: '#ef7178', 2: '#98c379', 5: '#d38aea', 6: '#56b6c2' } },
  light: { ground: '#ffffff', ink: '#24292f', palette: { 1: '#cf222e', 2: '#116329', 5: '#8250df', 6: '#1b7c83' } },
};

/** At this size DejaVu Sans Mono's glyphs fill a cell exactly, so box lines join. */
const [FONT_SIZE, WIDTH, HEIGHT, BASELINE, MARGIN] = [16.61, 10, 19, 15, 12];
const FONTS = ['DejaVuSansMono.ttf', 'DejaVuSansMono-Bold.ttf'].map((name) =>
  createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${name}`),
);

const blend = (from: string, to: string, share: number) =>
  `rgb(${[1, 3, 5].map((at) => [from, to].map((colour) => Number.parseInt(colour.slice(at, at + 2), 16))).map(([a, b]) => Math.round(a + (b - a) * share))})`;

/** What the emulator's cells hold. */
export function picture({ emulator }: Terminal, { ground, ink, palette }: typeof THEMES.dark) {
  const [backs, glyphs] = [[], []];
  for (let row = 0; row < emulator.rows; row++) {
    for (let column = 0; column < emulator.cols; column++) {
      const cell = emulator.buffer.active.getLine(row).getCell(column);
      const [x, y] = [MARGIN + column * WIDTH, MARGIN + row * HEIGHT];
      const own = cell.isFgDefault() ? ink : palette[cell.getFgColor()];
      const colour = cell.isDim() ? blend(own, ground, 0.42) : own;
      if (cell.isInverse())
        backs.push(`<rect x="${x}" y="${y}" width="${WIDTH}" height="${HEIGHT}" fill="${colour}"/>`);
      if (!cell.getChars().trim()) continue;
      const text = [...cell.getChars()].map((char) => `&#${char.codePointAt(0)};`).join('');
      glyphs.push(
        `<text x="${x}" y="${y + BASELINE}" fill="${cell.isInverse() ? ground : colour}"${cell.isBold() ? ' font-weight="bold"' : ''}>${text}</text>`,
      );
    }
  }
  const size = `width="${emulator.cols * WIDTH + 2 * MARGIN}" height="${emulator.rows * HEIGHT + 2 * MARGIN}"`;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="DejaVu Sans Mono" font-size="${FONT_SIZE}"><rect ${size} rx="8" fill="${ground}"/>${backs.join('')}${glyphs.join('')}</svg>`;
  return new Resvg(svg, {
    font: { fontFiles: FONTS, loadSystemFonts: false },
    fitTo: { mode: 'zoom', value: 2 },
  }).render();
}

/** A GIF that shows each frame in turn, again and again. */
export function recording(frames: { image: RenderedImage; seconds: number }[]) {
  const gif = gifenc.GIFEncoder();
  for (const { image, seconds } of frames) {
    const pixels = new Uint8Array(image.pixels);
    const palette = gifenc.quantize(pixels, 64);
    gif.writeFrame(gifenc.applyPalette(pixels, palette), image.width, image.height, { palette, delay: seconds * 1000 });
  }
  gif.finish();
  return gif.bytes();
}
