// Lays out --help, which must fit a screen of 80 by 30.
import type { Flag } from '../core/feature.js';

const INTRODUCTION = `Usage: mkly [flags] [name=value | folder/ | target]... [-- LilyPond's arguments]
A bare mkly builds main.ly and every part-*.ly, or else every score it finds.`;

interface Row {
  usage: string;
  description: string;
}

const SECTIONS: Flag['section'][] = ['Build', 'Edit', 'Set up', 'Look'];
const OPTIONS_ROW = { usage: 'paper=a4,letter, format=svg', description: 'on other paper, in another format' };

const HEADING_WIDTH = 9;
const USAGE_WIDTH = 30;

export function helpText(flags: readonly Flag[]): string {
  const lines = SECTIONS.flatMap((section) => {
    const rows = rowsOf(flags.filter((flag) => flag.section === section));
    if (section === 'Build') rows.unshift(OPTIONS_ROW);
    return rows.map(
      ({ usage, description }, index) =>
        (index === 0 ? section : '').padEnd(HEADING_WIDTH) + usage.padEnd(USAGE_WIDTH) + description,
    );
  });
  return [INTRODUCTION, ...lines].join('\n');
}

function rowsOf(flags: readonly Flag[]): Row[] {
  const leaderOf = (flag: Flag): Flag => flags.find(({ option }) => option.long === flag.joins?.flag) ?? flag;
  const leaders = flags.filter((flag) => leaderOf(flag) === flag);
  return leaders.map((leader) => {
    const row = flags.filter((flag) => leaderOf(flag) === leader);
    const explained = row.filter(({ joins }) => joins?.isExplained ?? true);
    return {
      usage: row.map(({ option }) => option.flags).join(', '),
      description: explained.map(({ option }) => option.description).join('; '),
    };
  });
}
