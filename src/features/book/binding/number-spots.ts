// Chooses where each page has its number. Lengths are in points.
import type { Ink } from './ink.js';
import type { Spot } from './types.js';

/** Of the font in prologue.ps. */
const DIGIT_WIDTH = 5.5;
const DIGIT_HEIGHT = 8;

/** Just over 8 mm from the top and the bottom, and 10 mm from the side. */
const END_MARGIN = 24;
const SIDE_MARGIN = 28;
/** Any closer, and the number would seem to belong to the music beside it. */
const CLEARANCE = { across: 8, upright: 4 };
const SEARCH_STEP = 2;

/** The free spots of a page: its two outer corners, or else the nearest that there is. */
export interface Room {
  bottom?: Spot;
  top?: Spot;
  other?: Spot;
}

export function roomOn(ink: Ink, page: number): Room {
  const width = String(page).length * DIGIT_WIDTH;
  const isRightHand = page % 2 === 1;
  const spotAt = (inward: number, y: number): Spot => ({
    x: isRightHand ? ink.width - SIDE_MARGIN - inward - width : SIDE_MARGIN + inward,
    y,
  });
  const [lowest, highest] = [END_MARGIN, ink.height - END_MARGIN - DIGIT_HEIGHT];
  const isFree = (spot: Spot): boolean => isBlank(ink, spot, width);

  const [bottom, top] = [spotAt(0, lowest), spotAt(0, highest)].map((spot) => (isFree(spot) ? spot : undefined));
  if (bottom || top) return { bottom, top };
  const inwards = stepsUpTo(ink.width - 2 * SIDE_MARGIN - width);
  const alongBottom = inwards.map((inward) => spotAt(inward, lowest));
  // Just above the start of a staff, it would pass for a bar number. So the search at the top starts further in.
  const alongTop = inwards
    .filter((inward) => isRightHand || inward > ink.width / 4)
    .map((inward) => spotAt(inward, highest));
  const alongOuterEdge = stepsUpTo(highest - lowest).map((up) => spotAt(0, lowest + up));
  return { other: [...alongBottom, ...alongTop, ...alongOuterEdge].find(isFree) };
}

const stepsUpTo = (length: number): number[] =>
  Array.from({ length: length / SEARCH_STEP }, (_, step) => step * SEARCH_STEP);

function isBlank(ink: Ink, spot: Spot, width: number): boolean {
  for (let y = spot.y - CLEARANCE.upright; y < spot.y + DIGIT_HEIGHT + CLEARANCE.upright; y++) {
    for (let x = Math.floor(spot.x) - CLEARANCE.across; x < spot.x + width + CLEARANCE.across; x++) {
      if (ink.isAt(x, y)) return false;
    }
  }
  return true;
}

/** A reader looks for the number in one place, so the book prefers the corner that more of its pages have free. */
export function chooseSpots(rooms: ReadonlyMap<number, Room>): Map<number, Spot> {
  const freeCount = (corner: keyof Room): number => [...rooms.values()].filter((room) => room[corner]).length;
  const preferred = freeCount('top') > freeCount('bottom') ? 'top' : 'bottom';
  const spots = new Map<number, Spot>();
  for (const [page, room] of rooms) {
    const spot = room[preferred] ?? room.top ?? room.bottom ?? room.other;
    if (spot) spots.set(page, spot);
  }
  return spots;
}
