import iconv from 'iconv-lite';
import { isUtf8 } from 'node:buffer';

/** UTF-16 or UTF-32, by the byte-order mark or else by the zero bytes of ASCII text. */
export function wideEncodingOf(head: Buffer): 'utf-32le' | 'utf-32be' | 'utf-16le' | 'utf-16be' | undefined {
  const start = head.toString('hex', 0, 4);
  if (/^(fffe|(?!00)..00)0000$/.test(start)) return 'utf-32le';
  if (/^0000(feff|00(?!00)..)$/.test(start)) return 'utf-32be';
  if (/^(fffe|((?!00)..00){2})/.test(start)) return 'utf-16le';
  return /^(feff|(00(?!00)..){2})/.test(start) ? 'utf-16be' : undefined;
}

/** UTF-8, but for each run of high bytes that is not: joined files often mix it with windows-1252. */
export function decodeNarrow(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  return bytes.toString('latin1').replace(/[\x80-\xff]+/g, (text) => {
    const run = Buffer.from(text, 'latin1');
    return isUtf8(run) ? run.toString() : iconv.decode(run, 'windows-1252');
  });
}

/** A whole file as text, with every line ending in a line feed. Undefined when it is not text. */
export function decodeText(bytes: Buffer): string | undefined {
  const encoding = wideEncodingOf(bytes);
  const text = (encoding ? iconv.decode(bytes, encoding) : decodeNarrow(bytes)).replace(/^\uFEFF/, '');
  // Old Windows programs end a file with Ctrl-Z.
  return text.includes('\0') ? undefined : (text.endsWith('\x1a') ? text.slice(0, -1) : text).replace(/\r\n?/g, '\n');
}
