export const IGNORED = ['output/', 'output-*/', '.mkly-*/'];

const score = (staff: string, rest = ''): string => `\\include "music.ily"

\\score {
  ${staff}
  \\layout { }${rest}
}
`;

const STARTER = {
  'music.ily': `% The notes are written once, here. The score and the parts include them.
\\header {
  title = "New piece"
  composer = "Your name"
}

flute = \\relative { c''4 d e f | g2 e | f4 e d b | c1 \\bar "|." }
cello = \\relative { \\clef bass c2 a | e' c | f g | c,1 \\bar "|." }
`,
  'main.ly': score(
    `\\new StaffGroup <<
    \\new Staff \\with { instrumentName = "Flute" } \\flute
    \\new Staff \\with { instrumentName = "Cello" } \\cello
  >>`,
    '\n  \\midi { }',
  ),
  'part-flute.ly': score('\\new Staff \\with { instrumentName = "Flute" } \\flute'),
  'part-cello.ly': score('\\new Staff \\with { instrumentName = "Cello" } \\cello'),
};

/** The files of a new project, by name. */
export function starterFiles(version: string): Record<string, string> {
  const sources = Object.entries(STARTER).map(([name, text]) => [name, `\\version "${version}"\n${text}`]);
  return { ...Object.fromEntries(sources), '.gitignore': `${IGNORED.join('\n')}\n` };
}
