/** A file's content with one character per byte, so that offsets are exact and any encoding survives an edit. */
export type Bytes = string;

export const isAscii = (text: string): boolean => !/[\u0080-\uffff]/.test(text);

/** Reads bytes as UTF-8, or as Latin-1 where they are not valid UTF-8. */
export function decode(bytes: Bytes): string {
  if (isAscii(bytes)) return bytes;
  const text = Buffer.from(bytes, 'latin1').toString('utf8');
  return encode(text) === bytes ? text : bytes;
}

export function encode(text: string): Bytes {
  return isAscii(text) ? text : Buffer.from(text, 'utf8').toString('latin1');
}

/** git's whitespace is ASCII, so a name may start or end with any other kind of space. */
export const trimmed = (text: string): string => text.replace(/^[ \t\r\n]+|(?<![ \t\r\n])[ \t\r\n]+$/g, '');
