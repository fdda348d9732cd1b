import iconv from 'iconv-lite';
import { decodeNarrow, wideEncodingOf } from '../../support/encoding.ts';
import { rowTooLong, tooManyRows } from '../limits.ts';
import { headOf, type Source } from './source.ts';

async function* decode(source: Source): AsyncGenerator<string> {
  const encoding = wideEncodingOf(await headOf(source, 4));
  if (encoding) {
    const decoder = iconv.getDecoder(encoding);
    for await (const chunk of source.bytes()) yield decoder.write(chunk);
    yield decoder.end() ?? '';
    return;
  }
  let rest: Buffer = Buffer.alloc(0);
  for await (const chunk of source.bytes()) {
    const bytes = rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk;
    // No character spans an ASCII byte. A run too long for any row is cut anywhere.
    const end =
      rest.length > 4 * source.limits.rowCharacters ? bytes.length : bytes.findLastIndex((byte) => byte < 0x80) + 1;
    rest = bytes.subarray(end);
    yield decodeNarrow(bytes.subarray(0, end));
  }
  yield decodeNarrow(rest);
}

/** The text in chunks, without byte-order marks, and with every line end as a line feed. */
export async function* textChunks(source: Source): AsyncGenerator<string> {
  let held = '';
  for await (const chunk of decode(source)) {
    const text = held + chunk.replaceAll('\uFEFF', '');
    // The line feed that belongs to these may open the next chunk.
    held = text.endsWith('\r\r') ? '\r\r' : text.endsWith('\r') ? '\r' : '';
    const whole = text.slice(0, text.length - held.length);
    yield whole.includes('\r') ? whole.replace(/\r\r?\n|\r/g, '\n') : whole;
  }
  if (held) yield '\n';
}

/** The first `length` characters at least, or all there are. */
export async function textHead(source: Source, length: number): Promise<string> {
  let head = '';
  for await (const chunk of textChunks(source)) {
    head += chunk;
    if (head.length >= length) break;
  }
  return head;
}

/** Whole lines, with a line feed after each. */
export interface Block {
  text: string;
  lines: number;
}

/** The text in blocks of physical lines. */
export async function* blocksOf(source: Source): AsyncGenerator<Block> {
  const { rowCharacters, rows } = source.limits;
  let [rest, count] = ['', 0];
  for await (const chunk of textChunks(source)) {
    const text = rest + chunk;
    let [start, lines] = [0, 0];
    for (let end = text.indexOf('\n'); end >= 0 && end - start <= rowCharacters; end = text.indexOf('\n', start)) {
      start = end + 1;
      lines++;
    }
    count += lines;
    rest = text.slice(start);
    if (rest.length > rowCharacters) throw rowTooLong(source, count + 1);
    // Room for blank lines and for cells of several lines, but not for a file of nothing else.
    if (count > 4 * rows + 1000) throw tooManyRows(source);
    yield { text: text.slice(0, start), lines };
  }
  // DOS ends a text file with Ctrl-Z.
  yield { text: `${rest.endsWith('\x1a') ? rest.slice(0, -1) : rest}\n`, lines: 1 };
}

export const linesIn = ({ text, lines }: Block): string[] => text.split('\n', lines);

/** The physical lines, in batches. */
export async function* linesOf(source: Source): AsyncGenerator<string[]> {
  for await (const block of blocksOf(source)) yield linesIn(block);
}
