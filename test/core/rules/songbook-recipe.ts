// The songbook recipe of release 1.2.0. Users have copied it, so it must keep working.
import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Rules } from 'mkly';

const start = String.raw`#(define book-paper $defaultpaper)
#(define book-layout $defaultlayout)
#(define (end-part)
   (for-each (lambda (score)
               (if (null? (ly:score-output-defs score)) (ly:score-add-output-def! score $defaultlayout)))
             (filter ly:score? toplevel-scores))
   (set! toplevel-bookparts (cons (apply ly:make-book $defaultpaper $defaultheader toplevel-scores) toplevel-bookparts))
   (set! toplevel-scores '())
   (set! $defaultheader #f)
   (set! $defaultpaper (ly:output-def-clone book-paper))
   (set! $defaultlayout (ly:output-def-clone book-layout)))
#(define (end-tune name)
   (let* ((scores toplevel-scores)
          (headers (filter module? (cons $defaultheader (map ly:score-header (filter ly:score? scores))))))
     (set! toplevel-scores '())
     (collect-music-for-book (add-toc-item! 'tocItemMarkup (ly:modules-lookup headers 'title name)))
     (set! toplevel-scores (append scores toplevel-scores))
     (end-part)))
\markuplist \table-of-contents #(end-part)`;

const rules: Rules = ({ projectDir, outputDir, glob, stem, useDir, lilypond }) => {
  function entry(tune: string): string {
    const file = resolve(projectDir, tune);
    const version = /\\version\s*".*?"/.exec(readFileSync(file, 'utf8')) ?? '';
    return `${version}\n\\include ${JSON.stringify(file)}\n\\language "nederlands" #(end-tune ${JSON.stringify(stem(tune))})`;
  }
  const write = () => {
    const text = [start, ...glob('tunes/**/*.ly').map(entry)].join('\n');
    writeFileSync(resolve(projectDir, useDir(outputDir), 'songbook.ly'), text);
  };
  return [
    { pattern: 'songbook', run: write },
    { pattern: 'songbook', description: 'all the tunes in one PDF', run: lilypond(`${outputDir}/songbook.ly`) },
  ];
};
export default rules;
