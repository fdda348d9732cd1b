import * as XLSX from '@e965/xlsx';
import { parquetWriteBuffer, type ParquetWriteOptions } from 'hyparquet-writer';

/** An xls workbook. A sheet whose name starts with a dot is hidden. */
export function xlsOf(sheets: Record<string, unknown[][]>, { date1904 = false, bookType = 'biff8' } = {}): Buffer {
  const workbook = XLSX.utils.book_new();
  for (const [name, rows] of Object.entries(sheets))
    XLSX.utils.book_append_sheet(workbook, XLSX.utils.aoa_to_sheet(rows), name);
  workbook.Workbook = {
    WBProps: { date1904 },
    Sheets: Object.keys(sheets).map((name) => ({ Hidden: name.startsWith('.') ? 1 : 0 })),
  };
  return XLSX.write(workbook, { type: 'buffer', bookType: bookType as XLSX.BookType });
}

export function parquetOf(columns: Record<string, unknown[]>, options: Partial<ParquetWriteOptions> = {}) {
  const columnData = Object.entries(columns).map(([name, data]) => ({ name, data }));
  return Buffer.from(parquetWriteBuffer({ columnData, ...options }));
}
