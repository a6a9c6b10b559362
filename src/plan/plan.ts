import { join } from 'node:path';
import type { Rule } from '../api.js';
import { needsTools } from '../installations/tools.js';
import { cleanOutputFolder, flatten, WantedEngraving } from '../rules/context.js';
import { checkDeclared } from '../rules/options.js';
import type { Project } from '../rules/project.js';
import type { Workspace } from '../rules/workspace.js';
import { RulesError, UserError } from '../system/errors.js';
import { isGlob } from '../system/files.js';
import { once } from '../system/memo.js';
import { debug } from '../system/notices.js';
import { identity, shown } from '../system/paths.js';
import { describeEngraving, findInput } from './engraving.js';
import { groupsOf } from './folders.js';
import { type EngravingJob, type Job, labelOf } from './job.js';
import { findToolFolder, warnOfNewerPatches } from './lilypond-choice.js';
import { projectOutputs } from './project-outputs.js';
import { missingInput, noProjects, nothingToBuild, refuseToCleanProject, unknownTarget } from './refusals.js';
import { type Meaning, meaningsOf } from './spelling.js';
import { Stages } from './stages.js';
import { defaultTargets } from './targets.js';

const MOST_TARGETS = 100_000;
const MOST_NESTING = 100;
const LONGEST_NAME = 4096;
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
  warnOfNewerPatches(planner.jobs);
  return planner.jobs;
}

/** Each `add…` returns the last stage of what it added. `path` holds the targets that led here. */
class Planner {
  readonly jobs: Job[] = [];
  readonly #stages = new Stages();
  readonly #targets = new Map<string, number>();
  readonly #outputs = new Map<string, EngravingJob>();
  /** The stage of the last command that may create an input. */
  #lastMaker = NONE;
  readonly #projectOutputs = once(() => projectOutputs(this.workspace));

  constructor(
    private readonly workspace: Workspace,
    private readonly lilypondArgs: readonly string[],
  ) {}

  async addWords(home: string, words: readonly string[], path: Meaning[]): Promise<number> {
    let last = NONE;
    for (const group of await groupsOf(this.workspace, home, words)) {
      if (path.length === 0 && group.projects.length === 0) throw noProjects(group.folders);
      // Word by word, so that all the projects' engravings for one word share a stage.
      for (const word of group.words.length > 0 ? group.words : [undefined]) {
        last = Math.max(last, await this.#addWord(group.projects, word, path));
      }
    }
    return last;
  }

  async #addWord(projects: Project[], word: string | undefined, path: Meaning[]): Promise<number> {
    let last = NONE;
    let usersOwn = false;
    for (const project of projects) {
      for (const meaning of await this.#meanings(project, word, path)) {
        last = Math.max(last, await this.#addTarget(meaning, path));
        usersOwn ||= meaning.layer.file !== undefined && word !== undefined;
      }
    }
    // A user's rule, asked for by name, may do nothing on purpose.
    if (last === NONE && !usersOwn && path.length === 0 && projects[0]) {
      if (word !== undefined && isGlob(word)) throw await unknownTarget(this.workspace, projects[0], word);
      throw await nothingToBuild(this.workspace, projects[0], word ?? 'all');
    }
    return last;
  }

  async #meanings(project: Project, word: string | undefined, path: Meaning[]): Promise<Meaning[]> {
    if (word === undefined) {
      const names = await defaultTargets(project);
      return (await Promise.all(names.map((name) => meaningsOf(this.workspace, project, name)))).flat();
    }
    if (word.length > LONGEST_NAME && path.length > 0) throw endless(path, `a name of over ${LONGEST_NAME} letters`);
    const meanings = await meaningsOf(this.workspace, project, word);
    const hopeless = meanings.some(({ ready, layer }) => !ready && !layer.file && this.#lastMaker === NONE);
    if (!hopeless && (meanings.length > 0 || isGlob(word))) return meanings;
    const error = await unknownTarget(this.workspace, project, word);
    const asker = path.at(-1);
    throw asker
      ? new RulesError(`${asker.layer.source}: in the targets of "${asker.target}", ${error.message}`)
      : error;
  }

  async #addTarget(meaning: Meaning, path: Meaning[]): Promise<number> {
    const { project, target, layer, rules } = meaning;
    const key = `${project.dir}\0${target}`;
    const known = this.#targets.get(key);
    if (known !== undefined) return known;
    const again = path.findIndex((step) => step.project === project && step.target === target);
    if (again >= 0) {
      const circle = [...path.slice(again), meaning].map(nameOf).join(' → ');
      throw new RulesError(
        `these targets need each other in a cycle: ${circle}.\nTake one of them out of the other's "targets".`,
      );
    }
    if (path.length >= MOST_NESTING) throw endless(path, `over ${MOST_NESTING} levels of targets`);
    if (this.#targets.size >= MOST_TARGETS) throw endless([...path, meaning], `over ${MOST_TARGETS} targets`);
    debug(`${nameOf(meaning)}: rule ${rules.map(({ pattern }) => pattern).join(' and ')} of ${layer.source}`);
    let last = NONE;
    for (const [index, rule] of rules.entries()) {
      const needs = rule.targets?.length ? await this.addWords(project.dir, rule.targets, [...path, meaning]) : NONE;
      last = Math.max(last, needs, await this.#addAction(meaning, rule, needs, `${key}\0${index}`));
    }
    this.#targets.set(key, last);
    return last;
  }

  async #addAction(meaning: Meaning, { run, parallel = false }: Rule, needs: number, id: string): Promise<number> {
    if (!run) return NONE;
    if (run instanceof WantedEngraving) return this.#addEngraving(meaning, run, needs);
    const { project, target, layer } = meaning;
    const stage = parallel ? this.#stages.beside(needs) : this.#stages.alone();
    const placed = { target, dir: project.dir, stage, parallel };
    if (run === cleanOutputFolder) {
      refuseToCleanProject(project);
      this.jobs.push({
        ...placed,
        id,
        kind: 'cleaning',
        outputDir: project.outputDir,
        projectOutputs: this.#projectOutputs,
      });
    } else if (typeof run === 'function')
      this.jobs.push({ ...placed, id, kind: 'function', call: run, findToolFolder: () => findToolFolder(project) });
    else {
      const words = typeof run === 'string' ? [run] : flatten(run as string[]);
      const shell = typeof run === 'string' ? project.context.shellPath : undefined;
      const toolFolder = needsTools(words) ? await findToolFolder(project) : undefined;
      this.jobs.push({ ...placed, id: `${id}\0${words}`, kind: 'command', words, shell, toolFolder });
    }
    // The default rules' only command is clean, and a slip after it must not cost the good scores.
    if (layer.file) this.#lastMaker = Math.max(this.#lastMaker, stage);
    return stage;
  }

  async #addEngraving({ project, target }: Meaning, wanted: WantedEngraving, needs: number): Promise<number> {
    const input = findInput(this.workspace.files, project, wanted.input);
    if (!input && this.#lastMaker === NONE) throw missingInput(this.workspace, project, target, wanted.input);
    const engraving = await describeEngraving(
      this.workspace.sources,
      project,
      target,
      wanted,
      input ?? wanted.input,
      this.lilypondArgs,
    );
    const id = JSON.stringify({ ...engraving, version: undefined });
    const output = join(engraving.outputDir, engraving.output);
    const rival = this.#outputs.get(identity(output));
    if (rival?.id === id) return rival.stage;
    if (rival) {
      const [one, other] = [rival, { ...engraving, target }].map((job) =>
        job.input === job.target ? labelOf(job) : `${labelOf(job)} (from ${job.input})`,
      );
      throw new UserError(
        `${one} and ${other} would both be written as ${shown(output)}.\nRename one, or give it a rule with another output.`,
      );
    }
    const stage = this.#stages.beside(input ? needs : Math.max(needs, this.#lastMaker));
    const job: EngravingJob = {
      ...engraving,
      kind: 'engraving',
      id,
      target,
      stage,
      projectOutputs: this.#projectOutputs,
    };
    this.#outputs.set(identity(output), job);
    this.jobs.push(job);
    return stage;
  }
}

const nameOf = ({ project, target }: Meaning): string => labelOf({ dir: project.dir, target });

function endless(path: Meaning[], excess: string): RulesError {
  const start = path.slice(0, 4).map(nameOf).join(' → ');
  return new RulesError(
    `the rules expand without end, to ${excess}: ${start} → …\nMake the pattern narrower than its "targets".`,
  );
}
