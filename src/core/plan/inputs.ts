import { isAbsolute } from 'node:path';
import type { FolderCache } from '../../system/disk/folder-cache.js';
import { relativeTo, slashed } from '../../system/disk/paths.js';
import { EngravingAction } from '../rules/actions.js';
import type { Match, Project } from '../rules/project.js';

/** The input's path as it is spelt on disk, if it exists. As in LilyPond, `.ly` may be left off. */
export function findInput(files: FolderCache, { dir }: Project, input: string): string | undefined {
  const path = isAbsolute(input) ? relativeTo(dir, input) : slashed(input);
  return files.find(dir, path) ?? files.find(dir, `${path}.ly`);
}

export const inputsOf = ({ rules }: Pick<Match, 'rules'>): string[] =>
  rules.flatMap(({ run }) => (run instanceof EngravingAction ? [run.input] : []));
