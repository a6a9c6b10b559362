import { basename, dirname, join, resolve } from 'node:path';
import type { Options, Settings } from '../../api.js';
import { Catalogue, Library } from '../../lilypond/sources/index.js';
import { FolderCache } from '../../system/disk/folder-cache.js';
import { isFile, relativeTo, shown, stem } from '../../system/disk/paths.js';
import { memoize } from '../../system/memoize.js';
import { defaultShell } from '../../system/processes/quoting.js';
import { findRepository, readBranch } from '../../system/version-control.js';
import { RulesError, suggest, UserError } from '../../system/wording/errors.js';
import { warnOnce } from '../../system/wording/notices.js';
import type { Feature, Mode } from '../feature.js';
import type { Flags } from '../request.js';
import { makeContext } from './context.js';
import { callSetting, defaults, type Layer, loadLayer } from './layer.js';
import { combinationsOf, optionValues } from './option-values.js';
import { Project } from './project.js';
import { Suffixes } from './suffixes.js';
import { vocabularyOf } from './validate.js';

/** What the command line says about every project. */
export interface Choices {
  root: string;
  load: readonly string[];
  findRules: boolean;
  outputDir?: string;
  options: ReadonlyMap<string, string>;
  /** False where nothing may be created: a dry run, a list or completion. */
  creates: boolean;
  wording?: Mode['wording'];
  features: readonly Feature[];
  /** For the features. */
  flags: Flags;
}

export const isModule = (name: string): boolean => /\.(m?ts|[mc]?js)$/i.test(name);
export const isRulesFile = (name: string): boolean => isModule(name) && stem(name).toLowerCase() === 'mkly-rules';

const NOT_IN_NAME = process.platform === 'win32' ? /[/\\:*?"<>|]/g : /\//g;
/** What Windows refuses in a folder's name. It is replaced on every system. */
const NOT_IN_FOLDER_NAME = /[/\\:*?"<>|\p{Cc}]|[. ]$/gu;
const MAIN_BRANCHES = ['main', 'master', 'trunk', 'default'];

/** The projects that one plan visits. Each folder, module and branch is read once. */
export class Workspace {
  readonly files = new FolderCache();
  readonly library = new Library();
  readonly projects = new Map<string, Project>();
  /** The branch of each repository met, by its folder: `''` if detached, `undefined` if unreadable. */
  readonly branches = new Map<string, string | undefined>();
  /** The files that change when a branch does. */
  readonly headFiles: string[] = [];
  beforeLoadingRules?: () => Promise<void>;
  readonly #layers = new Map<string, Layer>();

  readonly catalogueOf = memoize(
    (dir) => new Catalogue(this.library, dir, () => this.files.allFiles(dir, this.projects.get(dir)?.outputDir)),
  );

  readonly suffixes: Suffixes;

  constructor(readonly choices: Choices) {
    this.suffixes = new Suffixes(choices.features);
  }

  /** Whether a folder holds a main.ly or a rules file. */
  readonly isSubProject = memoize(
    (dir) => this.files.find(dir, 'main.ly') !== undefined || this.files.names(dir).some(isRulesFile),
  );

  isInSubProject(dir: string, path: string): boolean {
    const folder = dirname(path);
    return folder !== '.' && (this.isSubProject(resolve(dir, folder)) || this.isInSubProject(dir, folder));
  }

  isProject(dir: string): boolean {
    return this.isSubProject(dir) || this.hasMainOrParts(dir);
  }

  hasMainOrParts(dir: string): boolean {
    return this.files.find(dir, 'main.ly') !== undefined || this.files.glob(dir, 'part-*.ly').length > 0;
  }

  async project(dir: string): Promise<Project> {
    const project = this.projects.get(dir) ?? (await this.#open(dir));
    this.projects.set(dir, project);
    return project;
  }

  async #open(dir: string): Promise<Project> {
    const { root, options } = this.choices;
    const layers = await this.#userLayers(dir);
    const settings = merged<Settings>(layers.map((layer) => layer.settings));
    if (settings.defaultRules !== false) layers.push(defaults);
    const declared = merged<Options>(layers.map((layer) => layer.options));
    const branch = await this.#branch(dir);
    const combinations = combinationsOf(optionValues(declared, options));
    const facts = {
      projectRoot: root,
      projectDir: dir,
      projectName: projectNameOf(dir, root, layers),
      outputDir: relativeTo(dir, resolve(dir, this.choices.outputDir ?? outputFolder(settings, layers, branch))),
      shellPath: settings.shellPath ?? defaultShell,
    };
    const variants = combinations.map(
      (picked) =>
        new Project(
          layers,
          settings,
          declared,
          makeContext({ ...facts, options: picked }, settings, branch || undefined, this.files, this.choices),
        ),
    );
    for (const variant of variants) variant.variants = variants;
    return variants[0] as Project;
  }

  async #userLayers(dir: string): Promise<Layer[]> {
    const { root, load, findRules } = this.choices;
    const found = findRules ? (this.#rulesFile(dir) ?? this.#rulesFile(root)) : undefined;
    const files = new Set(load.toReversed().map((name) => this.#loadable(name)));
    if (found) files.add(found);
    const layers = [];
    for (const file of files) {
      await this.beforeLoadingRules?.();
      const layer = this.#layers.get(file) ?? (await loadLayer(file, vocabularyOf(this.choices)));
      this.#layers.set(file, layer);
      layers.push(layer);
    }
    return layers;
  }

  #loadable(name: string): string {
    const file = resolve(this.choices.root, name);
    if (!isFile(file)) {
      const near = suggest(basename(file), this.files.names(dirname(file)));
      throw new UserError(
        `there is no rules file "${name}".`,
        `${near}-l takes a path from the folder where mkly starts.`,
      );
    }
    if (isModule(name)) return file;
    throw new UserError(`"${name}" is not a rules module.`, 'Write the rules in a .ts, .mts, .js, .mjs or .cjs file.');
  }

  #rulesFile(dir: string): string | undefined {
    const names = this.files.names(dir);
    if (names.includes('mkly-rules.scm')) {
      warnOnce('mkly-rules.scm is ignored: this mkly takes its rules in TypeScript. "mkly --init" writes a start.');
    }
    const found = names.filter(isRulesFile).map((name) => join(dir, name));
    if (found.length > 1) throw new RulesError(`${found.map(shown).join(' and ')} are both here.`, 'Keep one of them.');
    return found[0];
  }

  async #branch(dir: string): Promise<string | undefined> {
    const repository = findRepository(dir);
    if (!repository) return undefined;
    if (!this.branches.has(repository.dir)) {
      this.headFiles.push(...repository.headFiles);
      this.branches.set(repository.dir, await readBranch(repository));
    }
    return this.branches.get(repository.dir);
  }
}

/** For each field, the first object that gives it wins. */
function merged<T extends object>(objects: readonly T[]): T {
  return Object.fromEntries(
    objects
      .toReversed()
      .flatMap(Object.entries)
      .filter(([, value]) => value !== undefined),
  ) as T;
}

/** A sub-project that borrows the root's rules does not take the name that they give. */
function projectNameOf(dir: string, root: string, layers: readonly Layer[]): string {
  const ownLayers = dir === root ? layers : layers.filter(({ file = '' }) => dirname(file) === dir);
  const given = ownLayers.map(({ settings }) => settings.projectName).find(Boolean);
  return (given ?? basename(dir)).replace(NOT_IN_NAME, '-') || 'score';
}

function outputFolder(settings: Settings, layers: readonly Layer[], branch: string | undefined): string {
  const { outputDir, mainBranches = MAIN_BRANCHES } = settings;
  if (typeof outputDir === 'string') return outputDir;
  if (outputDir) return callSetting(layers, 'outputDir', outputDir, branch || undefined);
  if (branch === undefined || mainBranches.includes(branch)) return 'output';
  return `output-${branch.replace(NOT_IN_FOLDER_NAME, '-') || 'detached'}`;
}
