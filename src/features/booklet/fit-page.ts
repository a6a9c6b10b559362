// Works out where a page goes on its sheet. Lengths are in points.
import { groupBy } from '../../system/memoize.js';

export interface Size {
  width: number;
  height: number;
}

/** A page as a PDF stores it. */
export interface PageShape extends Size {
  /** How often a viewer turns it clockwise by a right angle: 0 to 3. */
  turns: number;
}

/** The numbers of a PDF's `cm` operator. */
export type Matrix = [number, number, number, number, number, number];

/** Half a sheet: the commonest size of page, upright. */
export function halfSheetFor(pages: readonly Size[]): Size {
  const upright = pages.map(({ width, height }) => ({
    width: Math.min(width, height),
    height: Math.max(width, height),
  }));
  const bySize = groupBy(upright, ({ width, height }) => [`${Math.round(width)} ${Math.round(height)}`]);
  return [...bySize.values()].reduce((most, group) => (group.length > most.length ? group : most))[0] as Size;
}

/**
 * Centres a page on the half that starts at `left`, and shrinks it if it is larger. A landscape page is turned
 * anticlockwise, so that its top is towards the left: held with the fold at the top, the booklet opens like a calendar.
 */
export function fitPage({ width, height, turns }: PageShape, half: Size, left: number): Matrix {
  const isLandscape = turns % 2 === 0 ? width > height : height > width;
  const angle = ((Number(isLandscape) - turns) * Math.PI) / 2;
  const scale = Math.min(1, half.width / Math.min(width, height), half.height / Math.max(width, height));
  const [cos, sin] = [scale * Math.round(Math.cos(angle)), scale * Math.round(Math.sin(angle))];
  const x = left + half.width / 2 - (cos * width - sin * height) / 2;
  const y = half.height / 2 - (sin * width + cos * height) / 2;
  return [cos, sin, -sin, cos, x, y];
}
