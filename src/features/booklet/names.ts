import type { OwnFileTest } from '../../core/feature.js';
import { isMadeByMkly } from '../../core/publish/maker-marks.js';

const ENDING = '-booklet.pdf';

export const bookletOf = (pdf: string): string => pdf.replace(/\.pdf$/, ENDING);

/** The user may have made a booklet of this name with another program, so the name is never enough. */
export const isOwnBooklet: OwnFileTest = (file, isResult) =>
  file.endsWith(ENDING) && isMadeByMkly(file) && isResult(`${file.slice(0, -ENDING.length)}.pdf`);
