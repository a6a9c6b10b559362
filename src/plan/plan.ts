import type { Rule } from '../api.js';
import { EngravingAction } from '../rules/context.js';
import { defaults } from '../rules/layer.js';
import { checkDeclared } from '../rules/option-values.js';
import type { Project } from '../rules/project.js';
import type { Workspace } from '../rules/workspace.js';
import { isGlob } from '../system/disk/globs.js';
import { once } from '../system/memoize.js';
import { RulesError } from '../system/wording/errors.js';
import { debug } from '../system/wording/notices.js';
import { defaultTargets } from './available-targets.js';
import { MOST_TARGETS, projectsBuiltFrom } from './clean-targets.js';
import { buildsFoundScores, foundTargets, tellOfPassedOver, tellOfScores } from './default-all.js';
import { describeCommand } from './describe-command.js';
import { describeEngraving } from './describe-engraving.js';
import { groupsOf } from './folder-switches.js';
import { warnOfIncludes } from './include-warnings.js';
import { findInput } from './inputs.js';
import { type EngravingJob, type Job, labelOf, NAMED } from './job.js';
import { projectOutputs } from './project-outputs.js';
import { missingInput, noProjects, nothingToBuild, unknownTarget } from './refusals.js';
import { type ResolvedTarget, resolveTargets } from './resolve-targets.js';
import { separateOutputs } from './shared-names.js';
import { Stages } from './stages.js';

const MOST_NESTING = 100;
const LONGEST_NAME = 4096;
const NOT_IN_ID = ['words', 'includes', 'catalogue', ...Object.keys(NAMED), 'hasDefaultName'];
/** The stage of a target that has no jobs. */
const NONE = -1;

/** Turns the words of a command line into jobs, or refuses them. It starts no build. */
export async function makePlan(
  workspace: Workspace,
  words: readonly string[],
  lilypondArgs: readonly string[],
): Promise<Job[]> {
  const planner = new Planner(workspace, lilypondArgs);
  await planner.addWords(workspace.choices.root, words, []);
  checkDeclared(
    workspace.choices.options,
    [...workspace.projects.values()].map((project) => project.declared),
  );
  const engravings = planner.jobs.filter((job) => job.kind === 'engraving');
  await separateOutputs(workspace, engravings);
  warnOfIncludes(workspace, engravings);
  return planner.jobs;
}

/** Each `add…` returns the jobs that do what it was given, new or not. `path` holds the targets that led here. */
class Planner {
  jobs: Job[] = [];
  readonly #stages = new Stages();
  readonly #targets = new Map<string, Job[]>();
  readonly #engravings = new Map<string, EngravingJob>();
  readonly #commands = new Map<string, Job>();
  /** The stage of the last command that may create an input. */
  #lastMaker = NONE;
  readonly #projectOutputs = once(() => projectOutputs(this.workspace, this.lilypondArgs));

  constructor(
    private readonly workspace: Workspace,
    private readonly lilypondArgs: readonly string[],
  ) {}

  async addWords(home: string, words: readonly string[], path: ResolvedTarget[]): Promise<Job[]> {
    const added = [];
    for (const group of await groupsOf(this.workspace, home, words)) {
      if (path.length === 0 && group.projects.length === 0) throw noProjects(group.folders);
      // Word by word, so that all the projects' engravings for one word share a stage.
      for (const word of group.words.length > 0 ? group.words : [undefined]) {
        added.push(await this.#addWord(group.projects, word, path));
      }
    }
    return added.flat();
  }

  async #addWord(projects: Project[], word: string | undefined, path: ResolvedTarget[]): Promise<Job[]> {
    const resolved = [];
    for (const project of projects) resolved.push(await this.#resolve(project, word, path));
    const added = await this.#addEveryVariant(resolved.flat(), path);
    // A user's rule, asked for by name, may do nothing on purpose.
    const isUsersOwn = word !== undefined && resolved.flat().some(({ layer }) => layer.file);
    if (added.length === 0 && !isUsersOwn && path.length === 0 && projects[0]) {
      if (word !== undefined && isGlob(word)) throw await unknownTarget(this.workspace, projects[0], word);
      throw await nothingToBuild(this.workspace, projects[0], word ?? 'all');
    }
    return added;
  }

  async #resolve(project: Project, word: string | undefined, path: ResolvedTarget[]): Promise<ResolvedTarget[]> {
    if (word === undefined) {
      const names = await defaultTargets(project);
      return (await Promise.all(names.map((name) => resolveTargets(this.workspace, project, name)))).flat();
    }
    if (word.length > LONGEST_NAME && path.length > 0) throw endless(path, `a name of over ${LONGEST_NAME} letters`);
    const [seen = project] = project.variantsFor(path.at(-1)?.project);
    const resolved = await resolveTargets(this.workspace, seen, word);
    const hopeless = resolved.some(({ ready, layer }) => !ready && !layer.file && this.#lastMaker === NONE);
    if (!hopeless && (resolved.length > 0 || isGlob(word))) return resolved;
    const error = await unknownTarget(this.workspace, project, word);
    const asker = path.at(-1);
    throw asker
      ? new RulesError(`${asker.layer.source}: in the targets of "${asker.target}", ${error.message}`)
      : error;
  }

  async #addEveryVariant(targets: ResolvedTarget[], path: ResolvedTarget[]): Promise<Job[]> {
    const added = [];
    for (const resolved of targets) {
      for (const project of resolved.project.variantsFor(path.at(-1)?.project)) {
        const match = project === resolved.project ? resolved : await project.match(resolved.target);
        if (match) added.push(await this.#addTarget({ ...resolved, ...match, project }, path));
      }
    }
    return added.flat();
  }

  async #addTarget(resolved: ResolvedTarget, path: ResolvedTarget[]): Promise<Job[]> {
    const { project, target, layer, rules } = resolved;
    const key = [project.dir, target, project.variant].join('\0');
    const known = this.#targets.get(key);
    // A file that `all` found, and that is then named, is built whatever it holds.
    for (const job of known ?? []) {
      if (job.kind === 'engraving' && job.target === target && !resolved.found) Object.assign(job, NAMED);
    }
    if (known) return known;
    const again = path.findIndex((step) => step.project === project && step.target === target);
    if (again >= 0) {
      const circle = [...path.slice(again), resolved].map(nameOf).join(' → ');
      throw new RulesError(
        `these targets need each other in a cycle: ${circle}.\nTake one of them out of the other's "targets".`,
      );
    }
    if (path.length >= MOST_NESTING) throw endless(path, `over ${MOST_NESTING} levels of targets`);
    if (this.#targets.size >= MOST_TARGETS) throw endless([...path, resolved], `over ${MOST_TARGETS} targets`);
    debug(`${nameOf(resolved)}: rule ${rules.map(({ pattern }) => pattern).join(' and ')} of ${layer.source}`);
    const added = [];
    for (const [index, rule] of rules.entries()) {
      const needs = await this.#addNeeds(rule, [...path, resolved]);
      added.push(needs, rule.run ? [await this.#addAction(resolved, rule, needs, index, path.length === 0)] : []);
    }
    const jobs = [...new Set(added.flat())];
    this.#targets.set(key, jobs);
    return jobs;
  }

  async #addNeeds({ targets = [] }: Rule, path: ResolvedTarget[]): Promise<Job[]> {
    const { project, target, layer } = path.at(-1) as ResolvedTarget;
    if (target === 'all' && (await buildsFoundScores(this.workspace, project))) {
      await tellOfScores(this.workspace, project);
      return this.#addEveryVariant(await foundTargets(this.workspace, project), path);
    }
    if (target === 'all' && layer === defaults) await tellOfPassedOver(this.workspace, project);
    if (target === 'clean' && layer === defaults && !path.slice(0, -1).some((step) => step.target === 'clean')) {
      return this.#addEveryVariant(await this.#cleaningsBelow(project), path);
    }
    return targets.length > 0 ? this.addWords(project.dir, targets, path) : [];
  }

  /** Cleaning undoes a bare mkly, in the sub-projects that it builds too. Their own rules for it are not run. */
  async #cleaningsBelow(project: Project): Promise<ResolvedTarget[]> {
    const built = await projectsBuiltFrom(this.workspace, project).catch(() => []);
    const others = [...built].filter(({ dir }) => dir !== project.dir);
    const resolved = await Promise.all(others.map((other) => resolveTargets(this.workspace, other, 'clean')));
    return resolved.flat().filter(({ layer }) => layer === defaults);
  }

  async #addAction(
    resolved: ResolvedTarget,
    rule: Rule,
    needs: Job[],
    index: number,
    isAskedFor: boolean,
  ): Promise<Job> {
    const { run, parallel = false } = rule;
    if (run instanceof EngravingAction) return this.#addEngraving(resolved, run, lastStageOf(needs));
    const command = await describeCommand(resolved, rule, index, this.#inOrder(needs), this.#projectOutputs);
    // A command that is the same for several values of an option runs once, after all that it needs.
    const twin = this.#commands.get(command.id);
    if (twin && twin.stage > lastStageOf(needs)) return twin;
    if (twin && isAskedFor) this.jobs = this.jobs.filter((job) => job !== twin);
    const stage = parallel ? this.#stages.beside(lastStageOf(needs)) : this.#stages.alone();
    const job = { ...command, stage, id: twin && !isAskedFor ? `${command.id}\0${stage}` : command.id };
    this.#commands.set(command.id, job);
    this.jobs.push(job);
    // The default rules' only command is clean, and a typo after it must not cost the good scores.
    if (resolved.layer.file) this.#lastMaker = Math.max(this.#lastMaker, stage);
    return job;
  }

  #inOrder(jobs: Job[]): Job[] {
    const wanted = new Set(jobs);
    return wanted.size > 0 ? this.jobs.filter((job) => wanted.has(job)) : [];
  }

  async #addEngraving(resolved: ResolvedTarget, wanted: EngravingAction, needs: number): Promise<Job> {
    const { project, target } = resolved;
    const hasInput = findInput(this.workspace.files, project, wanted.input) !== undefined;
    const followsCommand = this.#lastMaker !== NONE;
    if (!hasInput && !followsCommand) throw missingInput(this.workspace, project, target, wanted.input);
    const circumstances = { lilypondArgs: this.lilypondArgs, followsCommand };
    const engraving = await describeEngraving(this.workspace, resolved, wanted, circumstances);
    const id = JSON.stringify(engraving, (key, value) => (NOT_IN_ID.includes(key) ? undefined : value));
    const twin = this.#engravings.get(id);
    if (twin) return twin;
    // A doubtful file waits for the likelier ones, since one of them may turn out to include it.
    let stage = this.#stages.beside(hasInput ? needs : Math.max(needs, this.#lastMaker));
    for (let wait = resolved.found?.stagesToWait ?? 0; wait > 0; wait--) stage = this.#stages.beside(stage);
    const placed = { id, target, variant: project.variant, stage };
    const job: EngravingJob = { ...engraving, ...placed, kind: 'engraving', projectOutputs: this.#projectOutputs };
    this.#engravings.set(id, job);
    this.jobs.push(job);
    return job;
  }
}

const lastStageOf = (jobs: readonly Job[]): number => jobs.reduce((last, { stage }) => Math.max(last, stage), NONE);

const nameOf = ({ project, target }: ResolvedTarget): string => labelOf({ dir: project.dir, target });

function endless(path: ResolvedTarget[], excess: string): RulesError {
  const start = path.slice(0, 4).map(nameOf).join(' → ');
  return new RulesError(
    `the rules expand without end, to ${excess}: ${start} → …\nMake the pattern narrower than its "targets".`,
  );
}
