import { strToU8, zipSync } from 'fflate';

type Rows = (string | number)[][];

const escape = (text: string) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

export const zipOf = (files: Record<string, string>, level: 0 | 1 = 1) =>
  Buffer.from(
    zipSync(Object.fromEntries(Object.entries(files).map(([path, text]) => [path, strToU8(text)])), {
      level,
      mtime: '2020-01-01',
    }),
  );

/** The parts of an xlsx workbook, with its text in shared strings. A sheet whose name starts with a dot is hidden. */
export function workbookParts(sheets: Record<string, Rows>, date1904 = false): Record<string, string> {
  const strings = new Map<string, number>();
  function cellXml(cell: string | number, column: number, row: number) {
    const reference = `${String.fromCharCode(65 + column)}${row + 1}`;
    if (typeof cell === 'number') return `<c r="${reference}"><v>${cell}</v></c>`;
    if (!strings.has(cell)) strings.set(cell, strings.size);
    return cell === '' ? '' : `<c r="${reference}" t="s"><v>${strings.get(cell)}</v></c>`;
  }
  const rowXml = (cells: Rows[0], row: number) =>
    `<row r="${row + 1}">${cells.map((cell, column) => cellXml(cell, column, row)).join('')}</row>`;
  const names = Object.keys(sheets);
  const parts = Object.values(sheets).map((rows, at) => [
    `xl/worksheets/sheet${at + 1}.xml`,
    `<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"><sheetData>${rows.map(rowXml).join('')}</sheetData></worksheet>`,
  ]);
  const listed = names.map(
    (name, at) => `<sheet name="${name}" state="${name.startsWith('.') ? 'hidden' : 'visible'}" r:id="s${at}"/>`,
  );
  const related = names.map(
    (_, at) => `<Relationship Id="s${at}" Type="x/worksheet" Target="worksheets/sheet${at + 1}.xml"/>`,
  );
  return {
    ...Object.fromEntries(parts),
    'xl/workbook.xml': `<workbook xmlns:r="r"><workbookPr date1904="${Number(date1904)}"/><sheets>${listed.join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${related.join('')}<Relationship Id="t" Type="x/sharedStrings" Target="/xl/sharedStrings.xml"/></Relationships>`,
    'xl/sharedStrings.xml': `<sst>${[...strings.keys()].map((text) => `<si><t>${escape(text)}</t></si>`).join('')}</sst>`,
  };
}

export const workbookOf = (sheets: Record<string, Rows>, date1904 = false) => zipOf(workbookParts(sheets, date1904));
