export interface Row {
  line: number;
  cells: string[];
  /** Why the row could not be split into cells. */
  fault?: string;
}

/** A column's name without case, spaces, punctuation or a remark in brackets. */
export function normaliseHeading(name: string): string {
  return name
    .slice(0, 200)
    .normalize('NFKC')
    .toLowerCase()
    .replace(/(?<=.)\([^)]*\)|[^\p{L}\p{N}]/gu, '');
}

export function isBlank(cells: string[]): boolean {
  return cells.every((cell) => cell.trim() === '');
}

export function looksLikeUrl(cell = ''): boolean {
  return /^(?:[a-z][a-z\d+.-]*:\/\/|mailto:|tel:|sms:|(?:[\p{L}\d-]+\.)+\p{L}{2,}(?:[:/?#]|$))/iu.test(
    cell.trim().slice(0, 300),
  );
}

/** An unquoted separator shifts every later cell, so a row that is wider than its header cannot be trusted. */
export function faultOf({ cells, fault }: Row, width: number): string | undefined {
  if (fault !== undefined || cells.length <= width || isBlank(cells.slice(width))) return fault;
  return `The row has ${cells.length} cells and the header ${width}. Put quotes around a cell that holds the separator.`;
}
