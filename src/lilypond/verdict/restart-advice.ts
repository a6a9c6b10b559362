import type { Run } from '../engines/run.js';

/** Adds to the advice to install a font. A LilyPond that is kept running does not see a new one. */
export function withRestartAdvice(advice: string, { settings }: Run): string {
  return settings.outlivesBuild ? `${advice}\nAfter installing a font, restart mkly.` : advice;
}
