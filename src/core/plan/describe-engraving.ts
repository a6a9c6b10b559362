import { dirname, isAbsolute, join, posix, resolve } from 'node:path';
import type { EngravingOptions } from '../../api.js';
import { runsFor } from '../../lilypond/index.js';
import { opensNamesWithColons, ownFilesOf } from '../../lilypond/installations/index.js';
import { isFile, isWithin, shown, slashed, stem } from '../../system/disk/paths.js';
import { asFile } from '../../system/processes/quoting.js';
import { UserError } from '../../system/wording/errors.js';
import type { EngravingAction } from '../rules/actions.js';
import { callSetting, defaults } from '../rules/layer.js';
import type { Project } from '../rules/project.js';
import type { Workspace } from '../rules/workspace.js';
import { findInput } from './inputs.js';
import { type EngravingJob, labelOf, NAMED, type ProjectOutput } from './job.js';
import { formatsForLilyPond, paperForLilyPond } from './paper-and-format.js';
import type { ResolvedTarget } from './resolve-targets.js';
import { searchPathsOf } from './search-paths.js';
import type { Step } from './step.js';
import { lilyPondFor } from './which-lilypond.js';

/** The output's path from the output folder, without extension. */
export function outputNameOf(project: Project, { options: rule }: EngravingAction, input: string): string {
  const paper = paperInName(project, rule);
  return slashed(rule.output ?? stem(input)) + (paper ? `-${paper.replaceAll('/', '-')}` : '');
}

/** What the rest of the plan means for an engraving. */
interface Surroundings {
  /** Whether a user's command comes before it, and so may create files. */
  followsCommand: boolean;
  /** From the command line. */
  lilypondArgs: readonly string[];
  projectOutputs(): Promise<ProjectOutput[]>;
}

/** Two engravings that differ only in these fields do the same work. */
const NOT_IN_ID = new Set(['words', 'includes', 'catalogue', 'hasDefaultName', ...Object.keys(NAMED)]);

/** Fills in all that a rule leaves to the options, the settings and the command line. */
export async function describeEngraving(
  workspace: Workspace,
  { resolved }: Step,
  action: EngravingAction,
  { lilypondArgs, followsCommand, projectOutputs }: Surroundings,
): Promise<EngravingJob> {
  const { project, target, layer, found } = resolved;
  const { dir, outputDir, settings } = project;
  const rule = action.options;
  const input = findInput(workspace.files, project, action.input) ?? action.input;
  const file = resolve(dir, input);
  const { options, ...paths } = await searchPathsOf(workspace, project, {
    file,
    outputFolder: outputFolderOf(resolved, slashed(rule.output ?? stem(input))),
    workDir: workDirOf(project, rule, input),
    args: [...(settings.lilypondArgs ?? []), ...(rule.args ?? []), ...lilypondArgs],
    followsCommand,
  });

  const version = workspace.library.newestOf({ file, searchPath: paths.searchPath })?.version;
  const { lilypond, isNewer } = await lilyPondFor(project, version);
  if (input.includes(':') && !isAbsolute(input) && !opensNamesWithColons(lilypond.version)) {
    throw new UserError(`LilyPond cannot open "${input}", because its name holds a colon.`, 'Rename it without one.');
  }
  // LilyPond would take the project's init.ly for its own, so it is given the full path of its own.
  if (!paths.workDir && isFile(join(dir, 'init.ly'))) {
    options.unshift({ name: 'init', value: slashed(join(await ownFilesOf(lilypond.program), 'init.ly')) });
  }

  const { paper = paperForLilyPond(project), format = formatsForLilyPond(project), pointAndClick } = rule;
  const folderSwitch = dir === process.cwd() ? [] : [`${shown(dir)}/`];
  const engraving = {
    lilypond,
    hasNewerLilyPond: isNewer,
    dir,
    input,
    words: [...folderSwitch, asFile(settings.defaultRules === false ? target : input)],
    ...paths,
    catalogue: workspace.catalogueOf(dir),
    isOptional: found !== undefined,
    mayBeIncluded: found?.mayBeIncluded ?? false,
    isUncertain: found?.isUncertain ?? false,
    warnings: [],
    hasUsersOptions: project.layers.some(({ file, options }) => file && Object.keys(options).length > 0),
    hasDefaultName: layer === defaults && !settings.outputName && target === input && !/^main\.ly$/i.test(input),
    outputDir,
    output: posix.normalize(outputNameOf(project, action, input)),
    paperInName: paperInName(project, rule),
    lyBookSuffix: lyBookSuffixOf(project, rule),
    tolerate: settings.tolerate,
    runs: runsFor({ pointAndClick, paper, format }, options),
  };
  const id = JSON.stringify(engraving, (key, value) => (NOT_IN_ID.has(key) ? undefined : value));
  const { variant } = project;
  return {
    ...engraving,
    kind: 'engraving',
    id,
    target,
    variant,
    stage: 0,
    ending: '',
    hooks: [],
    extensions: [],
    projectOutputs,
    suffixes: workspace.suffixes,
  };
}

/** The folder that an output of this name is written to. Refuses a name that leads out of the output folder. */
export function outputFolderOf({ project: { dir, outputDir }, target }: ResolvedTarget, name: string): string {
  const folder = dirname(resolve(outputDir, name));
  const isFileName = name !== '' && !name.endsWith('/');
  if (isFileName && !isAbsolute(name) && isWithin(outputDir, folder)) return folder;
  throw new UserError(
    `${labelOf({ dir, target })}: the output "${name}" is no name inside the output folder.`,
    'To write elsewhere, set outputDir.',
  );
}

function paperInName(project: Project, rule: EngravingOptions): string | undefined {
  return rule.paper === undefined ? paperForLilyPond(project) : undefined;
}

/** Keeps apart the \books that a score names itself, when it is engraved on several papers. */
function lyBookSuffixOf(project: Project, rule: EngravingOptions): string | undefined {
  if (project.varyingOptions.paper === undefined || rule.paper) return undefined;
  const paper = rule.paper ?? paperForLilyPond(project);
  return paper === undefined ? undefined : `-${paper.replaceAll('/', '-')}`;
}

function workDirOf(project: Project, rule: EngravingOptions, input: string): string | undefined {
  const { workDir = project.settings.workDir } = rule;
  if (workDir === undefined) return undefined;
  const folder = typeof workDir === 'string' ? workDir : callSetting(project.layers, 'workDir', workDir, input);
  return resolve(project.dir, folder);
}
