// A program that a score starts may answer differently in the output folder than under plain LilyPond.
import { isFile, isWithin, real, statOf } from '../../system/disk/paths.js';
import { type Evidence, filesReported } from './evidence.js';

/** `(open-input-pipe`, and the other procedures that let a score read what a program prints */
const READS_OUTPUT = /\((open-input-pipe|open-input-output-pipe|open-pipe\*?|pipeline)\s/;
/** `(zero? (system`, `(eq? 0 (system*` or `(status:exit-val (system` */
const READS_STATUS = /\((zero\?|=|eqv?\?|equal\?|status:exit-val)\s+(0\s+)?\((system\*?|ly:spawn)\s/;

/** Whether a source's text shows that it uses the answer of a program. */
export const asksProgram = (text: string): boolean => READS_OUTPUT.test(text) || READS_STATUS.test(text);

/** Where the score started a program whose answer may have reached the pages from another folder than plain LilyPond's. */
export function programsRunElsewhere(evidence: Evidence): { file?: string; line?: string }[] {
  const { events, score, run, sources } = evidence;
  const programs = events.all('program');
  const isFolderChosen = score.plainSearchPath === undefined;
  if (programs.length === 0 || isFolderChosen || real(run.invocation.workDir) === real(score.rootDir)) return [];
  const usesAnswers = sources().some(({ text }) => asksProgram(text)) || readsWhatProgramWrote(evidence);
  return programs.filter(([how]) => usesAnswers || how !== 'succeeded').map(([, file, line]) => ({ file, line }));
}

/** Whether the score read a file that appeared in its folder during the run, and that its own Scheme did not write. */
function readsWhatProgramWrote({ run }: Evidence): boolean {
  const written = filesReported(run, 'wrote');
  const isNew = (file: string): boolean => isFile(file) && (statOf(file)?.mtimeMs ?? 0) >= run.began;
  return filesReported(run, 'read').some(
    (file) => isWithin(real(run.invocation.workDir), file) && isNew(file) && !written.includes(file),
  );
}
