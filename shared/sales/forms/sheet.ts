import { isBlank, type Cell, type Row } from '../cell.ts';
import { rowTooLong, tooManyColumns } from '../limits.ts';
import { detach } from '../remembering.ts';
import { unpackingError, type Source } from './source.ts';
import { readXml, visitXml, type XmlVisitor } from './xml.ts';

/** Excel writes a control character as `_x000D_`. */
const unescape = (text: string): string =>
  text.includes('_x')
    ? text.replace(/_x([0-9a-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16)))
    : text;

/** Gathers the text of a string or a cell: its value or its runs, but not its formula or its phonetic guide. */
function textGatherer(): Required<XmlVisitor> & { take: () => string } {
  let [gathered, wanted, phonetic] = ['', false, false];
  return {
    open(tag) {
      phonetic ||= tag === 'rPh';
      wanted = !phonetic && (tag === 'v' || tag === 't');
    },
    close(tag) {
      phonetic &&= tag !== 'rPh';
      wanted = false;
    },
    text(text) {
      if (wanted) gathered += text;
    },
    take() {
      const text = gathered;
      gathered = '';
      return unescape(text);
    },
  };
}

export async function readSharedStrings(source: Source): Promise<string[]> {
  const strings: string[] = [];
  const gatherer = textGatherer();
  await readXml(source, {
    ...gatherer,
    close(tag) {
      gatherer.close(tag);
      if (tag === 'si') strings.push(detach(gatherer.take()));
    },
  });
  return strings;
}

/** The column of a reference such as `AB12`, from 0. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) column = column * 26 + (reference.charCodeAt(at) & 31);
  return column - 1;
}

/** The rows of a sheet that are not blank, each ending at its last filled cell. A date is its serial number. */
export async function* sheetRows(source: Source, strings: readonly string[]): AsyncGenerator<Row[]> {
  const gatherer = textGatherer();
  const damaged = (cause: string): Error => unpackingError(source.name, 'workbook', `row ${line}: ${cause}`);
  let rows: Row[] = [];
  let cells: Cell[] = [];
  let [line, column, length, type] = [0, -1, 0, 'n'];

  function cellOf(text: string): Cell {
    if (text === '') return text;
    if (type === 'b') return text === '1' ? 'TRUE' : 'FALSE';
    if (type === 'n') return Number.isFinite(Number(text)) ? Number(text) : text;
    if (type !== 's') return text;
    if (!(Number(text) in strings)) throw damaged('a cell refers to text that is missing');
    return strings[Number(text)];
  }

  const chunks = visitXml(source, {
    open(tag, attributes, decode) {
      gatherer.open(tag, attributes, decode);
      if (tag === 'row') {
        line = Number(attributes().r) || line + 1;
        [cells, column, length] = [[], -1, 0];
      } else if (tag === 'c') {
        const { r: reference, t = 'n' } = attributes();
        column = reference ? columnOf(reference) : column + 1;
        type = t;
        if (column < 0) throw damaged('a cell is outside the sheet');
      }
    },
    text(text) {
      length += text.length;
      if (length > source.limits.rowCharacters) throw rowTooLong(source, line);
      gatherer.text(text);
    },
    close(tag) {
      gatherer.close(tag);
      if (tag === 'c') {
        const cell = cellOf(gatherer.take());
        if (isBlank(cell)) return;
        if (column >= source.limits.columns) throw tooManyColumns(source, line);
        while (cells.length < column) cells.push('');
        cells[column] = cell;
      } else if (tag === 'row' && cells.length > 0) rows.push({ line, cells });
    },
  });
  try {
    while (!(await chunks.next()).done) {
      yield rows;
      rows = [];
    }
    yield rows;
  } finally {
    await chunks.return(undefined);
  }
}
