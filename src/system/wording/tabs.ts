export const LILYPOND_TAB_WIDTH = 8;

export const nextTabStop = (width: number, tabWidth: number): number => width + tabWidth - (width % tabWidth);

/** How many columns a text fills. */
export function widthOf(text: string, tabWidth: number): number {
  let width = 0;
  for (const character of text) width = character === '\t' ? nextTabStop(width, tabWidth) : width + 1;
  return width;
}
