import type { Rule } from '../api.js';
import { EngravingAction } from '../rules/context.js';
import { defaults } from '../rules/layer.js';
import type { Project } from '../rules/project.js';
import type { Workspace } from '../rules/workspace.js';
import { isGlob } from '../system/disk/globs.js';
import { RulesError } from '../system/wording/errors.js';
import { debug } from '../system/wording/notices.js';
import { defaultTargets } from './available-targets.js';
import { buildsFoundScores, foundTargets, reportFoundScores, reportSkippedScores } from './default-all.js';
import { groupsOf } from './folder-switches.js';
import { findInput } from './inputs.js';
import { labelOf } from './job.js';
import { missingInput, noProjects, nothingToBuild, unknownTarget } from './refusals.js';
import { MOST_TARGETS, type ResolvedTarget, resolveTargets } from './resolve-targets.js';
import type { Step } from './step.js';

// Beyond these limits, the rules are taken to expand without end.
const MOST_NESTING = 100;
const LONGEST_NAME = 4096;

/** The targets whose rules led to this one, outermost first. Empty for a word of the command line. */
type Parents = readonly ResolvedTarget[];

interface Expanded {
  steps: Step[];
  /** What stopped the expansion. `steps` then holds those that came before it. */
  error?: unknown;
}

/** Follows the words through the rules' `targets`, depth first. Each step comes after those that it needs. */
export async function expandTargets(workspace: Workspace, words: readonly string[]): Promise<Expanded> {
  const expansion = new Expansion(workspace, 'build');
  try {
    await expansion.addWords(workspace.choices.root, words, []);
    return { steps: expansion.steps };
  } catch (error) {
    return { steps: expansion.steps, error };
  }
}

/** The default `clean` of every other project that a bare mkly builds. A user's own `clean` there is not run. */
async function cleanTargetsBelow(workspace: Workspace, project: Project): Promise<ResolvedTarget[]> {
  const survey = new Expansion(workspace, 'survey');
  await survey.addWords(project.dir, [], []);
  const others = [...survey.projects.values()].filter(({ dir }) => dir !== project.dir);
  const resolved = await Promise.all(others.map((other) => resolveTargets(workspace, other, 'clean')));
  return resolved.flat().filter(({ layer }) => layer === defaults);
}

/** A survey only finds the projects. It prints nothing and skips mistakes, so that a broken project can be cleaned. */
type Purpose = 'build' | 'survey';

/** Each `add…` returns all the steps that its argument stands for, including those that were added before. */
class Expansion {
  readonly steps: Step[] = [];
  /** Every project in which a target was reached, by its folder. */
  readonly projects = new Map<string, Project>();
  /** A target is expanded once for each variant. */
  readonly #stepsByTarget = new Map<string, Step[]>();
  /** After a user's command, a missing input is no error, since the command may create it. */
  #hasUsersCommand = false;

  constructor(
    private readonly workspace: Workspace,
    private readonly purpose: Purpose,
  ) {}

  async addWords(dir: string, words: readonly string[], parents: Parents): Promise<Step[]> {
    const added = [];
    for (const group of await groupsOf(this.workspace, dir, words)) {
      if (parents.length === 0 && group.projects.length === 0) throw noProjects(group.folders);
      // Word by word, so that all the projects' engravings for one word share a stage.
      for (const word of group.words.length > 0 ? group.words : [undefined]) {
        added.push(await this.#skipMistakeInSurvey(this.#addWord(group.projects, word, parents)));
      }
    }
    return added.flat();
  }

  #skipMistakeInSurvey(steps: Promise<Step[]>): Promise<Step[]> {
    return this.purpose === 'survey' ? steps.catch(() => []) : steps;
  }

  /** With no word, each project's default targets. */
  async #addWord(projects: Project[], word: string | undefined, parents: Parents): Promise<Step[]> {
    const byProject = [];
    for (const project of projects) {
      byProject.push(
        await (word === undefined ? this.#resolveDefault(project) : this.#resolve(project, word, parents)),
      );
    }
    const targets = byProject.flat();
    const added = await this.#addEveryVariant(targets, parents);

    // A rule's `targets` may come to nothing, and so may a user's rule that was asked for by name.
    const namesUsersRule = word !== undefined && targets.some(({ layer }) => layer !== defaults);
    const mayBeEmpty = parents.length > 0 || namesUsersRule;
    const [project] = projects;
    if (added.length > 0 || mayBeEmpty || !project) return added;
    if (word !== undefined && isGlob(word)) throw await unknownTarget(this.workspace, project, word);
    throw await nothingToBuild(this.workspace, project, word ?? 'all');
  }

  async #resolveDefault(project: Project): Promise<ResolvedTarget[]> {
    const names = await defaultTargets(project);
    const targets = await Promise.all(names.map((name) => resolveTargets(this.workspace, project, name)));
    return targets.flat();
  }

  async #resolve(project: Project, word: string, parents: Parents): Promise<ResolvedTarget[]> {
    const parent = parents.at(-1);
    if (parent && word.length > LONGEST_NAME) throw endless(parents, `a name of over ${LONGEST_NAME} letters`);
    const [variant = project] = project.variantsFor(parent?.project);
    const targets = await resolveTargets(this.workspace, variant, word);

    const matchesNoRule = targets.length === 0 && !isGlob(word);
    const namesMissingFile = !this.#hasUsersCommand && targets.some(({ ready, layer }) => !ready && layer === defaults);
    if (!matchesNoRule && !namesMissingFile) return targets;
    const error = await unknownTarget(this.workspace, project, word);
    if (!parent) throw error;
    throw new RulesError(`${parent.layer.source}: in the targets of "${parent.target}", ${error.message}`);
  }

  async #addEveryVariant(targets: ResolvedTarget[], parents: Parents): Promise<Step[]> {
    const added = [];
    for (const resolved of targets) {
      for (const project of resolved.project.variantsFor(parents.at(-1)?.project)) {
        // The rules may differ from one variant to the next.
        const match = project === resolved.project ? resolved : await project.match(resolved.target);
        if (!match) continue;
        added.push(await this.#skipMistakeInSurvey(this.#addTarget({ ...resolved, ...match, project }, parents)));
      }
    }
    return added.flat();
  }

  async #addTarget(resolved: ResolvedTarget, parents: Parents): Promise<Step[]> {
    const { project, target, layer, rules } = resolved;
    const key = [project.dir, target, project.variant].join('\0');
    const known = this.#stepsByTarget.get(key);
    if (known) {
      if (!resolved.found) markAsNamed(known, target);
      return known;
    }
    this.#refuseEndlessRules(resolved, parents);
    if (!this.projects.has(project.dir)) this.projects.set(project.dir, project);
    const patterns = rules.map(({ pattern }) => pattern).join(' and ');
    if (this.purpose === 'build') debug(`${nameOf(resolved)}: rule ${patterns} of ${layer.source}`);

    const steps = new Set<Step>();
    for (const [ruleIndex, rule] of rules.entries()) {
      const needs = await this.#addNeeds(resolved, rule, parents);
      for (const step of needs) steps.add(step);
      if (!rule.run) continue;
      const isTopLevel = parents.length === 0;
      steps.add(this.#addStep({ resolved, rule, ruleIndex, needs: needs.map(({ number }) => number), isTopLevel }));
    }
    const added = [...steps];
    this.#stepsByTarget.set(key, added);
    return added;
  }

  #refuseEndlessRules(resolved: ResolvedTarget, parents: Parents): void {
    const chain = [...parents, resolved];
    const start = parents.findIndex(
      ({ project, target }) => project === resolved.project && target === resolved.target,
    );
    if (start >= 0) throw cycle(chain.slice(start));
    if (parents.length >= MOST_NESTING) throw endless(parents, `over ${MOST_NESTING} levels of targets`);
    if (this.#stepsByTarget.size >= MOST_TARGETS) throw endless(chain, `over ${MOST_TARGETS} targets`);
  }

  /** A rule's `targets`. The default `all` and `clean` need more than a rule can say. */
  async #addNeeds(resolved: ResolvedTarget, { targets = [] }: Rule, parents: Parents): Promise<Step[]> {
    const { workspace } = this;
    const { project, target, layer } = resolved;
    const chain = [...parents, resolved];
    const isBuild = this.purpose === 'build';
    if (target === 'all' && (await buildsFoundScores(workspace, project))) {
      if (isBuild) await reportFoundScores(workspace, project);
      return this.#addEveryVariant(await foundTargets(workspace, project), chain);
    }
    if (isBuild && target === 'all' && layer === defaults) await reportSkippedScores(workspace, project);
    const isOutermostClean = target === 'clean' && !parents.some((parent) => parent.target === 'clean');
    if (isBuild && isOutermostClean && layer === defaults) {
      return this.#addEveryVariant(await cleanTargetsBelow(workspace, project), chain);
    }
    return targets.length > 0 ? this.addWords(project.dir, targets, chain) : [];
  }

  #addStep(given: Pick<Step, 'resolved' | 'rule' | 'ruleIndex' | 'needs' | 'isTopLevel'>): Step {
    const { project, target, layer } = given.resolved;
    const { run } = given.rule;
    const followsCommand = this.#hasUsersCommand;
    const isEngraving = run instanceof EngravingAction;
    const lacksInput = isEngraving && findInput(this.workspace.files, project, run.input) === undefined;
    if (lacksInput && !followsCommand) throw missingInput(this.workspace, project, target, run.input);
    // The default clean does not count: a mistyped target must fail before clean deletes anything.
    if (!isEngraving && layer !== defaults) this.#hasUsersCommand = true;

    const step = { ...given, number: this.steps.length, followsCommand, lacksInput, isNamedAgain: false };
    this.steps.push(step);
    return step;
  }
}

function markAsNamed(steps: readonly Step[], target: string): void {
  for (const step of steps) {
    if (step.resolved.target === target) step.isNamedAgain = true;
  }
}

const nameOf = ({ project, target }: ResolvedTarget): string => labelOf({ dir: project.dir, target });

function cycle(chain: readonly ResolvedTarget[]): RulesError {
  const names = chain.map(nameOf).join(' → ');
  return new RulesError(
    `these targets need each other in a cycle: ${names}.\nTake one of them out of the other's "targets".`,
  );
}

function endless(chain: readonly ResolvedTarget[], excess: string): RulesError {
  const start = chain.slice(0, 4).map(nameOf).join(' → ');
  return new RulesError(
    `the rules expand without end, to ${excess}: ${start} → …\nMake the pattern narrower than its "targets".`,
  );
}
