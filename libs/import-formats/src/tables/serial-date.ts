const [firstOf1970, firstOf10000] = [25_569, 2_958_466];

/** Formats a spreadsheet's serial date, which is a count of days without a time zone. */
export function serialToText(days: number): string | undefined {
  if (!(days >= firstOf1970 && days < firstOf10000 - 1)) return undefined;
  return new Date(Math.round((days - firstOf1970) * 86_400) * 1000).toISOString().slice(0, 19).replace('T', ' ');
}
