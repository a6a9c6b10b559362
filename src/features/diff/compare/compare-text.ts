// Compares the titles, verses, headers and footers.
import type { Report, Text } from '../signs/read-report.js';
import { allDifferences } from './all-differences.js';
import { type Change, OUTSIDE_MUSIC } from './change.js';

type Texts = Omit<Report, 'movements'>;

/** Baselines that are closer than this, in staff spaces, are one line. */
const SAME_LINE = 0.01;

export function compareText(before: Texts, after: Texts): Change[] {
  const [old, now] = [inReadingOrder(before.texts), inReadingOrder(after.texts)];
  const [oldWords, newWords] = [old.map(({ words }) => words), now.map(({ words }) => words)];
  const changes = allDifferences(oldWords, newWords).map(({ oldStart, oldCount, newStart, newCount }) => {
    const change = changeOf(old.slice(oldStart, oldStart + oldCount), now.slice(newStart, newStart + newCount));
    const pageNear = (texts: Text[], index: number): number | undefined => (texts[index - 1] ?? texts[0])?.box[0];
    return { ...change, pages: [pageNear(old, oldStart), pageNear(now, newStart)] as Change['pages'] };
  });

  const [removed, added] = [runningOnlyIn(before, after), runningOnlyIn(after, before)];
  if (removed.length + added.length > 0) changes.push(changeOf(removed, added));
  if (before.drawings !== after.drawings) changes.push(changeOf([], []));
  return changes;
}

function changeOf(removed: readonly Text[], added: readonly Text[]): Change {
  const boxes = (texts: readonly Text[]) => texts.map(({ box }) => box);
  return { ...OUTSIDE_MUSIC, removed: boxes(removed), added: boxes(added), pages: [undefined, undefined] };
}

/** One entry for each word, since a line may wrap elsewhere. */
function inReadingOrder(texts: readonly Text[]): Text[] {
  const lineOf = ({ y }: Text): number => Math.round(-y / SAME_LINE);
  return texts
    .toSorted((one, other) => one.box[0] - other.box[0] || lineOf(one) - lineOf(other) || one.x - other.x)
    .flatMap((text) => (text.words.match(/\S+/g) ?? []).map((words) => ({ ...text, words })));
}

/** The first use of each word in the headers and footers that the other side does not print at all. */
function runningOnlyIn(own: Texts, other: Texts): Text[] {
  const known = new Set(inReadingOrder([...other.runningTexts, ...other.texts]).map(({ words }) => words));
  const isPageNumber = ({ words, box: [page] }: Text): boolean =>
    [own.pageNumbers[page], own.pageNumbers.at(-1)].includes(Number(words));
  return inReadingOrder(own.runningTexts).filter((text) => {
    if (known.has(text.words) || isPageNumber(text)) return false;
    known.add(text.words);
    return true;
  });
}
