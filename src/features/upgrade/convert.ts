import { convertLy } from '../../lilypond/installations/index.js';
import { scan } from '../../lilypond/sources/index.js';
import { shown } from '../../system/disk/paths.js';
import { warnOnce } from '../../system/wording/notices.js';
import type { Upgrade } from './file-upgrade.js';
import { STAMP, stampFor } from './stamp.js';

export interface Converted extends Upgrade {
  newBytes: Buffer;
  /** What convert-ly says that it cannot do. */
  byHand: string;
}

/** Runs convert-ly on a copy, once for each version that the file may be in. It is converted only if all runs agree. */
export async function convert(upgrade: Upgrade, abort: AbortSignal): Promise<Converted> {
  const { file, bytes, text, from, mayBeCurrent, to, lilypond, encoding } = upgrade;
  const unconverted = { ...upgrade, from: [], newBytes: encoding ? Buffer.from(text) : bytes, byHand: '' };
  const before = text.replace(/\r\n?/g, '\n');
  const results = [];
  for (const version of from) {
    results.push(await convertLy(lilypond, { text: before, from: version, name: shown(file) }, abort));
  }
  const [{ text: after, byHand } = { text: before, byHand: '' }] = results;
  if (results.some((result) => result.text !== after) || (mayBeCurrent && after !== before)) {
    const readers = mayBeCurrent ? 'both old and current scores' : `scores for ${from.join(' and ')}`;
    warnOnce(
      `${shown(file)} has no \\version, and ${readers} include it, so its syntax is left as it is.\nAdd the one that it is written for, such as \\version "${from[0]}", and upgrade again.`,
    );
    return unconverted;
  }
  const updated = withVersion(after, to);
  if (from.length === 0 || (after === before && !updated && !encoding)) return { ...unconverted, byHand };
  const mark = String(bytes).startsWith('\ufeff') ? '\ufeff' : '';
  const lineEnd = text.includes('\r\n') ? '\r\n' : '\n';
  const stamped = updated ?? `${stampFor(to)}\n${after}`;
  return { ...upgrade, newBytes: Buffer.from(mark + stamped.replaceAll('\n', lineEnd)), byHand };
}

/** Updates a text's `\version` or its stamp. It returns nothing if there is neither. A `\version` in a comment stays. */
function withVersion(text: string, version: string): string | undefined {
  const { code } = scan(text);
  const updated = text.replace(/(\\version\s*")[^"]*"/g, (old, start, index) =>
    code.startsWith(start, index) ? `${start}${version}"` : old,
  );
  if (updated !== text) return updated;
  return STAMP.test(text) ? text.replace(STAMP, stampFor(version)) : undefined;
}
