import { targetsAndScoresOf } from '../plan/available-targets.js';
import { groupsOf } from '../plan/folder-switches.js';
import { labelOf } from '../plan/job.js';
import type { Workspace } from '../rules/workspace.js';
import { paint } from './terminal.js';

/** The targets and options of the projects that the words name, for people or as JSON. */
export async function list(workspace: Workspace, words: readonly string[], json?: boolean): Promise<string> {
  const projects = new Set(
    (await groupsOf(workspace, workspace.choices.root, words)).flatMap((group) => group.projects),
  );
  const targets = [];
  for (const project of projects) {
    for (const { name, description } of await targetsAndScoresOf(workspace, project)) {
      targets.push({ name: labelOf({ dir: project.dir, target: name }), description });
    }
  }
  const declared = new Map([...projects].flatMap((project) => Object.entries(project.declared)));
  const options = [...declared].map(([name, option]) => ({
    name,
    description: option.description ?? '',
    default: option.default ?? null,
    choices: option.choices ?? null,
  }));
  if (json) return JSON.stringify({ targets, options });
  const optionRows = options.map(({ name, description, default: fallback, choices }) => ({
    name: `${name}=${choices?.join('|') ?? '…'}`,
    description: fallback === null ? description : `${description} (default: ${fallback})`.trim(),
  }));
  return [table('Targets', targets), table('Options', optionRows)].filter(Boolean).join('\n\n');
}

function table(title: string, rows: { name: string; description: string }[]): string {
  const width = Math.min(
    40,
    rows.reduce((most, { name }) => Math.max(most, name.length), 0),
  );
  const lines = rows.map(({ name, description }) => `  ${name.padEnd(width)}  ${description}`.trimEnd());
  return lines.length > 0 ? [paint('bold', title), ...lines].join('\n') : '';
}
