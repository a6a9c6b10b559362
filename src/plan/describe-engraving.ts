import { dirname, isAbsolute, join, posix, resolve } from 'node:path';
import type { EngravingOptions } from '../api.js';
import { runsFor } from '../lilypond/index.js';
import { opensNamesWithColons, ownFilesOf } from '../lilypond/installations/index.js';
import type { EngravingAction } from '../rules/context.js';
import { askSetting, defaults } from '../rules/layer.js';
import type { Project } from '../rules/project.js';
import type { Workspace } from '../rules/workspace.js';
import { isFile, isWithin, shown, slashed, stem } from '../system/disk/paths.js';
import { asFile } from '../system/processes/quoting.js';
import { UserError } from '../system/wording/errors.js';
import { findInput } from './inputs.js';
import { type EngravingJob, labelOf } from './job.js';
import type { ResolvedTarget } from './resolve-targets.js';
import { searchPathsOf } from './search-paths.js';
import { lilyPondFor } from './which-lilypond.js';

/** From the output folder, without extension. */
export function outputNameOf(project: Project, { options: rule }: EngravingAction, input: string): string {
  const paper = paperInName(project, rule);
  return slashed(rule.output ?? stem(input)) + (paper ? `-${paper.replaceAll('/', '-')}` : '');
}

/** What the plan knows beyond the rule. */
export interface Circumstances {
  /** From the command line. */
  lilypondArgs: readonly string[];
  /** Whether an earlier command may create files. */
  followsCommand: boolean;
}

/** Fills in all that a rule leaves to the options, the settings and the command line. */
export async function describeEngraving(
  workspace: Workspace,
  { project, target, layer, found }: ResolvedTarget,
  wanted: EngravingAction,
  { lilypondArgs, followsCommand }: Circumstances,
): Promise<Omit<EngravingJob, 'kind' | 'id' | 'target' | 'stage' | 'projectOutputs'>> {
  const { dir, outputDir, settings } = project;
  const rule = wanted.options;
  const input = findInput(workspace.files, project, wanted.input) ?? wanted.input;
  const name = slashed(rule.output ?? stem(input));
  if (!name || name.endsWith('/') || isAbsolute(name) || !isWithin(outputDir, dirname(resolve(outputDir, name)))) {
    throw new UserError(
      `${labelOf({ dir, target })}: the output "${name}" is no name inside the output folder.\nTo write elsewhere, set outputDir.`,
    );
  }
  const file = resolve(dir, input);
  const catalogue = workspace.catalogueOf(dir);
  const { options, ...paths } = await searchPathsOf(workspace, project, {
    file,
    outputFolder: dirname(resolve(outputDir, name)),
    workDir: workDirOf(project, rule, input),
    args: [...(settings.lilypondArgs ?? []), ...(rule.args ?? []), ...lilypondArgs],
    followsCommand,
  });
  const { workDir, searchPath } = paths;
  const version = workspace.library.newestOf({ file, searchPath })?.version;
  const { lilypond, isNewer } = await lilyPondFor(project, version);
  if (input.includes(':') && !isAbsolute(input) && !opensNamesWithColons(lilypond.version)) {
    throw new UserError(`LilyPond cannot open "${input}", because its name holds a colon.\nRename it without one.`);
  }
  // LilyPond looks for its own init.ly in the folder that it leaves for the output folder first.
  if (!workDir && isFile(join(dir, 'init.ly'))) {
    options.unshift({ name: 'init', value: slashed(join(await ownFilesOf(lilypond.program), 'init.ly')) });
  }
  const { paper = project.context.options.paper, format = project.context.options.format, pointAndClick } = rule;
  const folder = dir === process.cwd() ? [] : [`${shown(dir)}/`];
  return {
    lilypond,
    hasNewerLilyPond: isNewer,
    dir,
    input,
    words: [...folder, asFile(settings.defaultRules === false ? target : input)],
    ...paths,
    catalogue,
    isOptional: found !== undefined,
    mayBeIncluded: found?.mayBeIncluded ?? false,
    isUncertain: found?.isUncertain ?? false,
    warnings: [],
    hasUsersOptions: project.layers.some(({ file, options }) => file && Object.keys(options).length > 0),
    hasDefaultName: layer === defaults && !settings.outputName && target === input && !/^main\.ly$/i.test(input),
    outputDir,
    output: posix.normalize(outputNameOf(project, wanted, input)),
    paperInName: paperInName(project, rule),
    bookSuffix: bookSuffixOf(project, rule),
    tolerate: settings.tolerate,
    runs: runsFor({ pointAndClick, paper, format }, options),
  };
}

function paperInName({ context }: Project, rule: EngravingOptions): string | undefined {
  return rule.paper === undefined ? context.options.paper : undefined;
}

/** Keeps apart the books that a score names itself, when it is engraved on several papers. */
function bookSuffixOf({ varyingOptions }: Project, rule: EngravingOptions): string | undefined {
  if (varyingOptions.paper === undefined || rule.paper) return undefined;
  const paper = rule.paper ?? varyingOptions.paper;
  return `-${paper.replaceAll('/', '-')}`;
}

function workDirOf(project: Project, rule: EngravingOptions, input: string): string | undefined {
  const { workDir = project.settings.workDir } = rule;
  if (workDir === undefined) return undefined;
  const folder = typeof workDir === 'string' ? workDir : askSetting(project.layers, 'workDir', workDir, input);
  return resolve(project.dir, folder);
}
