// Lays out --help, which must fit a screen of 80 by 24. The descriptions are in flags.ts.
import type { Option } from 'commander';

const INTRODUCTION = `Usage: mkly [flags] [name=value | folder/ | target]... [-- LilyPond's arguments]
A bare mkly builds main.ly and every part-*.ly, or else every score it finds.
`;

/** One line: flags that are explained and others that are only named, or a text of its own. */
type Row = { explained: string[]; named?: string[] } | { usage: string; description: string };

const row = (...explained: string[]): Row => ({ explained });

const SECTIONS: Record<string, Row[]> = {
  Build: [
    { usage: 'paper=a4,letter, format=svg', description: 'on other paper, in another format' },
    row('--book'),
    row('--output-dir'),
    row('--jobs'),
    row('--strict', '--fail-fast'),
    row('--engine'),
  ],
  Edit: [
    { explained: ['--preview'], named: ['--port'] },
    row('--follow'),
    row('--watch', '--open'),
    row('--bars'),
    row('--at'),
  ],
  'Set up': [row('--init'), row('--upgrade'), row('--encoding'), row('--load'), row('--no-rules'), row('--completion')],
  Look: [
    row('--list', '--dry-run'),
    row('--quiet', '--json'),
    { explained: ['--debug'], named: ['--verbose'] },
    row('--version', '--help'),
  ],
};

const HEADING_WIDTH = 9;
const USAGE_WIDTH = 29;

export function helpText(options: readonly Option[]): string {
  const lines = Object.entries(SECTIONS).flatMap(([heading, rows]) =>
    rows.map((each, index) => {
      const { usage, description } = columnsOf(each, options);
      return (index === 0 ? heading : '').padEnd(HEADING_WIDTH) + usage.padEnd(USAGE_WIDTH) + description;
    }),
  );
  return [INTRODUCTION, ...lines].join('\n');
}

function columnsOf(line: Row, options: readonly Option[]): { usage: string; description: string } {
  if ('usage' in line) return line;
  const optionNamed = (name: string): Option | undefined => options.find(({ long }) => long === name);
  const { explained, named = [] } = line;
  return {
    usage: [...explained, ...named].map((name) => optionNamed(name)?.flags).join(', '),
    description: explained.map((name) => optionNamed(name)?.description).join('; '),
  };
}
