// Reads what the hooks report of one \book. Each line is a row, with tabs between its fields.
import type { Context } from '../../../music/index.js';

/** A page's index, and two corners in ten-thousandths of the page, from its top left. */
export type Box = [page: number, left: number, top: number, right: number, bottom: number];

/** One of LilyPond's graphical objects. Times are in whole notes from the movement's start. */
export interface Grob {
  name: string;
  /** The numbers of its own context, and of its staff. */
  context: number;
  staff: number;
  start: number;
  grace: number;
  end?: number;
  /** Of its note: the MIDI number, and roughly the length. */
  key: number;
  length: number;
  meaning: string;
  /** The glyphs and words that it prints. Of a sign that runs over several lines, only those on the first. */
  ink?: string;
  stemDirection?: number;
  boxes: Box[];
}

export interface ReportedMovement {
  contexts: Context[];
  /** `number` is the printed one. */
  bars: { start: number; number: number }[];
  grobs: Grob[];
}

/** A piece of text outside the music. */
export interface Text {
  words: string;
  /** In LilyPond's own coordinates, which follow the lines of the text on any paper. */
  x: number;
  y: number;
  box: Box;
}

export interface Report {
  movements: ReportedMovement[];
  texts: Text[];
  /** The texts of the headers and footers, which repeat with the pages. */
  runningTexts: Text[];
  pageNumbers: number[];
  /** The diagrams and snippets between the scores. */
  drawings: string;
}

export async function readReport(lines: AsyncIterable<string>): Promise<Report> {
  const report: Report = { movements: [], texts: [], runningTexts: [], pageNumbers: [], drawings: '' };
  const grobs = new Map<number, Grob>();
  // Most strings repeat, and a slice would keep its whole line in memory.
  const strings = new Map<string, string>();
  function shared(text = ''): string {
    if (!strings.has(text)) strings.set(text, text);
    return strings.get(text) as string;
  }

  for await (const line of lines) {
    const [kind, ...fields] = line.split('\t');
    const [first = '', second] = fields;
    const number = (index: number): number => Number(fields[index]);
    const boxFrom = (index: number): Box => fields.slice(index).map(Number) as Box;
    const movement = report.movements.at(-1);
    switch (kind) {
      case 'movement':
        report.movements.push({ contexts: [], bars: [], grobs: [] });
        break;
      case 'context':
        movement?.contexts.push(JSON.parse(first));
        break;
      case 'variables': {
        const [voice, variables] = JSON.parse(first);
        Object.assign(movement?.contexts.find((context) => context.number === voice) ?? {}, { variables });
        break;
      }
      case 'bar':
        movement?.bars.push({ start: number(0), number: number(1) });
        break;
      case 'sign': {
        const grob = {
          name: shared(second),
          context: number(2),
          staff: number(3),
          start: number(4),
          grace: number(5),
          end: fields[6] ? number(6) : undefined,
          key: number(7),
          length: number(8),
          meaning: shared(fields[9]),
          boxes: [],
        };
        grobs.set(number(0), grob);
        movement?.grobs.push(grob);
        break;
      }
      case 'ink': {
        const grob = grobs.get(number(0)) as Grob;
        const box = boxFrom(3);
        const isFirst = grob.boxes.every(([page, , top]) => box[0] < page || (box[0] === page && box[2] < top));
        if (isFirst) Object.assign(grob, { ink: shared(second), stemDirection: number(2) });
        grob.boxes = [...grob.boxes, box];
        break;
      }
      case 'text':
      case 'running': {
        const text = { words: first, y: number(1), x: number(2), box: boxFrom(3) };
        (kind === 'text' ? report.texts : report.runningTexts).push(text);
        break;
      }
      case 'page':
        report.pageNumbers.push(number(0));
        break;
      case 'drawings':
        report.drawings = first;
        break;
    }
  }
  return report;
}
