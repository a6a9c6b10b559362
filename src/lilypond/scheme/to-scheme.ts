export type Datum = string | number | boolean | readonly Datum[];

/** Data as Scheme reads it, on one line. */
export function toScheme(datum: Datum): string {
  if (typeof datum === 'string') return `"${datum.replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"`;
  if (typeof datum === 'boolean') return datum ? '#t' : '#f';
  return typeof datum === 'number' ? String(datum) : `(${datum.map(toScheme).join(' ')})`;
}
