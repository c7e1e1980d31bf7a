/** The options of a select, from their labels by value. */
export function toOptions(labels: Record<string, string | { label: string }>): { value: string; label: string }[] {
  return Object.entries(labels).map(([value, one]) => ({ value, label: typeof one === 'string' ? one : one.label }));
}
