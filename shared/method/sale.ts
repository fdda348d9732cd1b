/** One valid sale. */
export interface Sale {
  /** The calendar date as written, `YYYY-MM-DD`. */
  date: string;
  /** Dollars. */
  price: number;
  /** Living area, in square feet. */
  area: number;
  /** Identifies the property. */
  id?: string;
  /** A small area inside the MSA, such as a ZIP code. */
  zone?: string;
}

/** The sales of one MSA, in any order. */
export interface MsaSales {
  /** The MSA's id: see `msaId`. */
  msa: string;
  /** The name as the file wrote it. */
  name: string;
  sales: Sale[];
}
