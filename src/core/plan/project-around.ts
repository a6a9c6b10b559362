import { dirname } from 'node:path';
import { Catalogue } from '../../lilypond/sources/index.js';
import { isTooWideToSearch } from '../../system/disk/home.js';
import { nearestFiles } from '../../system/disk/listing.js';
import { isSource, isWithin, relativeTo, statOf } from '../../system/disk/paths.js';
import type { Workspace } from '../rules/workspace.js';

/** A project's source files are seldom more than this many folders below its top. */
const MOST_LEVELS_UP = 3;
/** Limits for reading each folder above. It may be huge, and the result is only used in a hint. */
const MOST_SOURCES = 200;
const MOST_BYTES = 500_000;

/** The project that a folder is a part of: one that has rules or a main.ly, or whose files include some from here. */
export function projectAround(workspace: Workspace, dir: string): string | undefined {
  const above = [];
  for (let each = dirname(dir); !isTooWideToSearch(each); each = dirname(each)) above.push(each);
  const marked = above.find((each) => workspace.isProject(each));
  if (marked) return marked;
  const own = nearestSources(dir);
  if (own.length === 0) return undefined;
  return above.slice(0, MOST_LEVELS_UP).find((outer) => {
    const paths = [...new Set([...own, ...nearestSources(outer)])].map((file) => relativeTo(outer, file));
    const catalogue = new Catalogue(workspace.library, outer, () => paths);
    return own.some((file) => catalogue.includersOf(file).some((includer) => !isWithin(dir, includer)));
  });
}

function nearestSources(dir: string): string[] {
  const sources = [];
  let bytesLeft = MOST_BYTES;
  for (const file of nearestFiles(dir).files.filter(isSource).slice(0, MOST_SOURCES)) {
    const size = statOf(file)?.size ?? 0;
    if (size > bytesLeft) continue;
    bytesLeft -= size;
    sources.push(file);
  }
  return sources;
}
