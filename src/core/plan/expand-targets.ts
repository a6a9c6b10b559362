import type { Rule } from '../../api.js';
import { booksOfAll, isEngravingStep, nothingToBind } from '../../features/book/book-of-all.js';
import { isGlob } from '../../system/disk/globs.js';
import { isLy } from '../../system/disk/paths.js';
import { once } from '../../system/memoize.js';
import { RulesError } from '../../system/wording/errors.js';
import { debug } from '../../system/wording/notices.js';
import { BookAction, cleanOutputFolder, EngravingAction } from '../rules/context.js';
import { defaults } from '../rules/layer.js';
import type { Project } from '../rules/project.js';
import type { Workspace } from '../rules/workspace.js';
import { defaultTargets } from './available-targets.js';
import { buildsFoundScores, foundTargets, reportFoundScores, reportSkippedScores } from './default-all.js';
import { cycle, endless, nameOf } from './endless-rules.js';
import { groupsOf } from './folder-switches.js';
import { findInput } from './inputs.js';
import { missingInput, noProjects, nothingToBuild, unknownTarget } from './refusals.js';
import { MOST_TARGETS, type ResolvedTarget, resolveTargets } from './resolve-targets.js';
import type { BookSteps, NewStep, Step } from './step.js';

// Beyond these limits, the rules are taken to expand without end.
const MOST_NESTING = 100;
const LONGEST_NAME = 4096;

/** The targets whose rules led to this one, outermost first. Empty for a word of the command line. */
type Parents = readonly ResolvedTarget[];

/** Which books are bound: those that rules ask for, one of all the targets, or none, so that their scores stand alone. */
export type Books = 'ruled' | 'all' | 'none';

interface Expanded {
  steps: Step[];
  /** What stopped the expansion. `steps` then holds those that came before it. */
  error?: unknown;
}

/** Follows the words through the rules' `targets`, depth first. Each step comes after those that it needs. */
export async function expandTargets(workspace: Workspace, words: readonly string[], books: Books): Promise<Expanded> {
  const expansion = new Expansion(workspace, books === 'none' ? 'scores' : 'build');
  try {
    if (books === 'all') await expansion.addBooksOfAll(words);
    else await expansion.addWords(workspace.choices.root, words, []);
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

/**
 * - `build`: every rule runs as it is written.
 * - `scores`: the same, but a book stands for its scores.
 * - `binding`: like `scores`, for the targets of a book. Their files go into the book, so later commands do not run.
 * - `survey`: only finds the projects. It prints nothing and skips mistakes, so that a broken project can be cleaned.
 */
type Purpose = 'build' | 'scores' | 'binding' | 'survey';

/** Each `add…` returns all the steps that its argument stands for, including those that were added before. */
class Expansion {
  /** Every project in which a target was reached, by its folder. */
  readonly projects = new Map<string, Project>();
  /** A target is expanded once for each variant. */
  readonly #stepsByTarget = new Map<string, Step[]>();
  /** A book's targets have an expansion of their own, since the plan may also build them alone. */
  readonly #binding = once(() => new Expansion(this.workspace, 'binding', this.steps));

  constructor(
    private readonly workspace: Workspace,
    private readonly purpose: Purpose,
    readonly steps: Step[] = [],
  ) {}

  /** After a user's command, a missing input is no error, since the command may create it. */
  get #hasUsersCommand(): boolean {
    const last = this.steps.at(-1);
    if (!last) return false;
    // The default clean does not count: a mistyped target must fail before clean deletes anything.
    const isUsersCommand = !isEngravingStep(last) && !last.book && last.resolved.layer !== defaults;
    return isUsersCommand || last.followsCommand;
  }

  async addBooksOfAll(words: readonly string[]): Promise<void> {
    const steps = await this.#binding().addWords(this.workspace.choices.root, words, [], true);
    if (steps.every(({ rule }) => rule.run === cleanOutputFolder)) return;
    const scores = steps.filter(isEngravingStep);
    if (scores.length === 0) throw nothingToBind(words.length > 0 ? words : ['all']);
    for (const book of await booksOfAll(this.workspace, scores)) this.#addStep(book);
  }

  /** With `refusesEmpty`, each word must stand for a step. */
  async addWords(dir: string, words: readonly string[], parents: Parents, refusesEmpty = false): Promise<Step[]> {
    const added = [];
    for (const group of await groupsOf(this.workspace, dir, words)) {
      if (parents.length === 0 && group.projects.length === 0) throw noProjects(group.folders);
      // Word by word, so that all the projects' engravings for one word share a stage.
      for (const word of group.words.length > 0 ? group.words : [undefined]) {
        added.push(await this.#skipMistakeInSurvey(this.#addWord(group.projects, word, parents, refusesEmpty)));
      }
    }
    return added.flat();
  }

  #skipMistakeInSurvey(steps: Promise<Step[]>): Promise<Step[]> {
    return this.purpose === 'survey' ? steps.catch(() => []) : steps;
  }

  /** With no word, each project's default targets. */
  async #addWord(
    projects: Project[],
    word: string | undefined,
    parents: Parents,
    refusesEmpty: boolean,
  ): Promise<Step[]> {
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
    const mayBeEmpty = !refusesEmpty && (parents.length > 0 || namesUsersRule);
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
    throw new RulesError(`${parent.layer.source}: in the targets of "${parent.target}", ${error.message}`, error.hint);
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
    if (this.purpose !== 'survey') debug(`${nameOf(resolved)}: rule ${patterns} of ${layer.source}`);

    const steps = new Set<Step>();
    for (const [ruleIndex, rule] of rules.entries()) {
      const needs = await this.#addNeeds(resolved, rule, parents);
      for (const step of needs) steps.add(step);
      const given = { resolved, rule, ruleIndex, needs: numbersOf(needs), isTopLevel: parents.length === 0 };
      const isAfterScore = this.purpose === 'binding' && [...steps].some(isEngravingStep);
      if (rule.run instanceof BookAction) {
        for (const step of await this.#addBook(given, rule.run, [...parents, resolved])) steps.add(step);
      } else if (rule.run instanceof EngravingAction || (rule.run && !isAfterScore)) {
        steps.add(this.#addStep(given));
      }
    }
    const added = [...steps];
    this.#stepsByTarget.set(key, added);
    return added;
  }

  async #addBook(given: NewStep, { targets, options }: BookAction, chain: Parents): Promise<Step[]> {
    const { dir } = given.resolved.project;
    const expansion = this.purpose === 'build' ? this.#binding() : this;
    const stepsOf = (words: readonly string[]): Promise<Step[]> => expansion.addWords(dir, words, chain, true);
    const steps = targets.length > 0 ? await stepsOf(targets) : [];
    if (!steps.some(isEngravingStep)) throw nothingToBind(targets);
    // One book inside another gives only its scores.
    if (this.purpose === 'binding') return steps;

    const book: BookSteps = { scores: numbersOf(steps.filter(isEngravingStep)), inserts: new Map() };
    for (const file of [...(options.front ?? []), ...(options.back ?? [])].filter(isLy)) {
      const ofFile = await stepsOf([file]);
      book.inserts.set(file, numbersOf(ofFile.filter(isEngravingStep)));
      steps.push(...ofFile);
    }
    if (this.purpose !== 'build') return steps;
    return [this.#addStep({ ...given, needs: [...given.needs, ...numbersOf(steps)], book })];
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
    const isBuild = this.purpose !== 'survey';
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

  #addStep(given: NewStep): Step {
    const { project, target } = given.resolved;
    const { run } = given.rule;
    const followsCommand = this.#hasUsersCommand;
    const isEngraving = run instanceof EngravingAction;
    const lacksInput = isEngraving && findInput(this.workspace.files, project, run.input) === undefined;
    if (lacksInput && !followsCommand) throw missingInput(this.workspace, project, target, run.input);

    const isForBinding = isEngraving && this.purpose === 'binding';
    const step = { ...given, number: this.steps.length, followsCommand, lacksInput, isForBinding, isNamedAgain: false };
    this.steps.push(step);
    return step;
  }
}

const numbersOf = (steps: readonly Step[]): number[] => steps.map(({ number }) => number);

function markAsNamed(steps: readonly Step[], target: string): void {
  for (const step of steps) {
    if (step.resolved.target === target) step.isNamedAgain = true;
  }
}
