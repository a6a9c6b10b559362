// Follows words through the rules' `targets`, depth first.

import type { Rule } from '../../api.js';
import { isGlob } from '../../system/disk/globs.js';
import { debug, inform } from '../../system/wording/notices.js';
import { FeatureAction } from '../rules/actions.js';
import { defaults } from '../rules/layer.js';
import type { Workspace } from '../rules/workspace.js';
import { buildsFoundScores, foundTargets, reportFoundScores, reportSkippedScores } from './default-all.js';
import { nameOf, refuseEndlessRules } from './endless-rules.js';
import { cleanTargetsBelow } from './projects-below.js';
import { nothingToBuild, unknownTarget } from './refusals.js';
import type { ResolvedTarget } from './resolve-targets.js';
import type { Expand, Step } from './step.js';
import { isEngravingStep, originalOf } from './step.js';
import type { Parents, Word } from './words.js';
import { inEveryVariant, keyOf, targetsOfWord, wordsIn } from './words.js';

/** Yields the steps that are new, and returns all that its argument stands for, including those yielded before. */
type Steps = AsyncGenerator<Step, Step[]>;

interface Walk {
  workspace: Workspace;
  /** The steps of each target so far. A target is expanded once for each variant. */
  known: Map<string, Step[]>;
  /** Whether a feature's action stands only for the engravings that it would take. */
  wantsScores: boolean;
  /** The action whose inputs these targets are. */
  takenBy?: FeatureAction;
  within: readonly FeatureAction[];
}

/** Every rule runs as it is written. */
export const expandTargets: Expand = (workspace, words) =>
  stepsOfWords({ workspace, known: new Map(), wantsScores: false, within: [] }, workspace.choices.root, words, []);

/** The same, but a feature's action gives only its scores, and each of those stands alone. */
export const expandToScores: Expand = (workspace, words) =>
  stepsOfWords({ workspace, known: new Map(), wantsScores: true, within: [] }, workspace.choices.root, words, []);

/** The steps that give an action its engravings, if the words of the command line are its targets. */
export const expandAsInputs = (workspace: Workspace, words: readonly string[], action: FeatureAction): Steps =>
  stepsOfWords(walkForInputs(workspace, action), workspace.choices.root, words, [], true);

/** Inputs have a walk of their own, since the plan may also build them alone. */
function walkForInputs(workspace: Workspace, takenBy: FeatureAction): Walk {
  return { workspace, known: new Map(), wantsScores: true, takenBy, within: [takenBy] };
}

/** With `refusesEmpty`, each word must stand for a step. */
async function* stepsOfWords(
  walk: Walk,
  dir: string,
  texts: readonly string[],
  parents: Parents,
  refusesEmpty = false,
): Steps {
  const byWord = [];
  for (const word of await wordsIn(walk.workspace, dir, texts, parents)) {
    const targets = await targetsOfWord(walk.workspace, word, parents);
    const steps = yield* stepsOfTargets(walk, targets, parents);
    // A rule's `targets` may come to nothing, and so may a user's rule that was asked for by name.
    const namesUsersRule = word.text !== undefined && targets.some(({ layer }) => layer !== defaults);
    const mayBeEmpty = !refusesEmpty && (parents.length > 0 || namesUsersRule);
    if (steps.length === 0 && !mayBeEmpty) await refuseEmpty(walk.workspace, word);
    byWord.push(walk.takenBy ? copyIfNamed(steps, word, targets, parents) : steps);
  }
  return byWord.flat();
}

/** An action can so tell a score that is named twice from one that a glob matches again. */
function copyIfNamed(steps: Step[], { text }: Word, targets: readonly ResolvedTarget[], parents: Parents): Step[] {
  const isUsersWord = text !== undefined && parents.at(-1)?.layer !== defaults;
  const named = targets.filter(({ target }) => isUsersWord && (!isGlob(text) || target === text)).map(keyOf);
  return steps.map((step) => {
    const isNamed = step.original !== undefined || named.includes(keyOf(step.resolved));
    return isNamed && isEngravingStep(step) ? { ...step, original: originalOf(step) } : step;
  });
}

async function refuseEmpty(workspace: Workspace, { text = 'all', projects: [project] }: Word): Promise<void> {
  if (!project) return;
  throw await (isGlob(text) ? unknownTarget(workspace, project, text) : nothingToBuild(workspace, project, text));
}

async function* stepsOfTargets(walk: Walk, targets: readonly ResolvedTarget[], parents: Parents): Steps {
  const byTarget = [];
  for (const resolved of targets) {
    // A file that `all` found gets a second step if it is also named. `mergeEngravings` joins the two.
    const key = `${keyOf(resolved)}\0${Boolean(resolved.found)}`;
    const steps = walk.known.get(key) ?? (yield* stepsOfTarget(walk, resolved, parents));
    walk.known.set(key, steps);
    byTarget.push(steps);
  }
  return byTarget.flat();
}

async function* stepsOfTarget(walk: Walk, resolved: ResolvedTarget, parents: Parents): Steps {
  refuseEndlessRules(resolved, parents, walk.known.size);
  const { layer, rules } = resolved;
  debug(`${nameOf(resolved)}: rule ${rules.map(({ pattern }) => pattern).join(' and ')} of ${layer.source}`);

  // On the command line, a command may follow the scores that earlier words have given to the action.
  const mayFollowAction = walk.takenBy && parents.length === 0 && rules.some(({ targets, run }) => targets && run);
  const takenBefore = new Set(mayFollowAction ? [...walk.known.values()].flat().map(originalOf) : []);
  const isOwnEngraving = (step: Step): boolean => isEngravingStep(step) && !takenBefore.has(step);

  const steps: Step[] = [];
  for (const [ruleIndex, rule] of rules.entries()) {
    const needs = yield* stepsNeeded(walk, resolved, rule, parents);
    // The targets of a rule that runs something are what it needs, and no set list.
    for (const need of needs) steps.push(rule.run ? originalOf(need) : need);
    const { takenBy, within } = walk;
    const step = { resolved, rule, ruleIndex, needs, isTopLevel: parents.length === 0, takenBy, within };
    // An action takes the files of its inputs, so a command that follows one of those engravings would find none.
    const isNeedless = takenBy && !isEngravingStep(step) && steps.some(isOwnEngraving);
    if (rule.run instanceof FeatureAction) {
      for (const each of yield* stepsOfAction(walk, step, rule.run, [...parents, resolved])) steps.push(each);
    } else if (rule.run && !isNeedless) {
      steps.push(step);
      yield step;
    } else if (rule.run && parents.length === 0) {
      inform(
        `The command of ${nameOf(resolved)} is not run, since its scores get no files of their own.`,
        keyOf(resolved),
      );
    }
  }
  return [...new Set(steps)];
}

/** A rule's `targets`. The default `all` and `clean` need more than a rule can say. */
async function* stepsNeeded(walk: Walk, resolved: ResolvedTarget, { targets = [] }: Rule, parents: Parents): Steps {
  const { workspace } = walk;
  const { project, target, layer } = resolved;
  const chain = [...parents, resolved];
  if (target === 'all' && (await buildsFoundScores(workspace, project))) {
    await reportFoundScores(workspace, project);
    return yield* stepsOfTargets(walk, await inEveryVariant(await foundTargets(workspace, project), chain), chain);
  }
  if (target === 'all' && layer === defaults) await reportSkippedScores(workspace, project);
  const isOutermostClean = target === 'clean' && !parents.some((parent) => parent.target === 'clean');
  if (isOutermostClean && layer === defaults) {
    return yield* stepsOfTargets(walk, await inEveryVariant(await cleanTargetsBelow(workspace, project), chain), chain);
  }
  return targets.length > 0 ? yield* stepsOfWords(walk, project.dir, targets, chain) : [];
}

async function* stepsOfAction(walk: Walk, step: Step, action: FeatureAction, chain: Parents): Steps {
  const inputWalk = walk.wantsScores
    ? { ...walk, known: new Map(), within: [...walk.within, action] }
    : walkForInputs(walk.workspace, action);
  const inputs = [];
  for (const texts of walk.takenBy ? action.inputs.slice(0, 1) : action.inputs) {
    inputs.push(texts.length > 0 ? yield* stepsOfWords(inputWalk, step.resolved.project.dir, texts, chain, true) : []);
  }
  if (walk.wantsScores) return inputs.flat();
  const own = { ...step, needs: [...step.needs, ...inputs.flat()], inputs };
  yield own;
  return [own];
}
