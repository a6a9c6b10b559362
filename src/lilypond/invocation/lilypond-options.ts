import { dirname, parse } from 'node:path';
import { suggest, UserError } from '../../system/wording/errors.js';
import { toScheme } from '../scheme/to-scheme.js';

/** One of LilyPond's command-line options, by its long name. Any other argument has the name `''`. */
export interface Option {
  name: string;
  value?: string;
}

/** Long name to letter. */
const WITH_VALUE = {
  'define-default': 'd',
  evaluate: 'e',
  formats: 'f',
  header: 'H',
  include: 'I',
  init: 'i',
  jail: 'j',
  loglevel: 'l',
  output: 'o',
  pspdfopt: 'O',
};
const WITHOUT_VALUE = { eps: 'E', pdf: '', png: '', ps: '', svg: '', silent: 's', verbose: 'V' };
const LETTERS = Object.entries({ ...WITHOUT_VALUE, ...WITH_VALUE });

const FORMATS = ['pdf', 'svg', 'png', 'ps'];

export const isFormat = (name: string): boolean => FORMATS.includes(name);

/** Whether a value of `format=` asks only for other formats. An unknown word may belong to the rules' own option. */
export const givesNoPdf = (formats: string): boolean =>
  formats.split(',').every((each) => isFormat(each) && each !== 'pdf');

/** Splits `--name=value` or `-xREST`. The name is absent if LilyPond has no such option. */
function splitArgument(arg: string): { name?: string; afterEquals?: string; afterLetter?: string } {
  const [, prefix, afterEquals] = /^--([^=]+)(?:=(.*))?$/s.exec(arg) ?? [];
  if (prefix) return { name: LETTERS.find(([name]) => name.startsWith(prefix))?.[0], afterEquals };
  const [, letter, afterLetter] = /^-([^-])(.+)?$/s.exec(arg) ?? [];
  return { name: LETTERS.find(([, itsLetter]) => itsLetter === letter)?.[0], afterLetter };
}

/** Parses arguments as LilyPond does: short options may be combined, and long ones abbreviated. */
export function parseOptions(args: readonly string[]): Option[] {
  const options: Option[] = [];
  const rest = [...args];
  for (let arg = rest.shift(); arg !== undefined; arg = rest.shift()) {
    const { name, afterEquals, afterLetter } = splitArgument(arg);
    if (!name) options.push({ name: '', value: arg });
    else if (name in WITH_VALUE) options.push({ name, value: afterEquals ?? afterLetter ?? rest.shift() ?? '' });
    else {
      options.push({ name });
      if (afterLetter) rest.unshift(`-${afterLetter}`);
    }
  }
  return options;
}

export function toArguments(options: readonly Option[]): string[] {
  return options.flatMap(({ name, value }) => {
    if (value === undefined) return [`--${name}`];
    if (name === '') return [value];
    if (name === 'define-default') return [`-d${value}`];
    if (name === 'evaluate') return ['-e', value];
    if (name === 'include') return ['-I', asIncludeFolder(value)];
    return [`--${name}=${value}`];
  });
}

/** Whether a folder is directly below the root. LilyPond drops its leading slash in -I, unless it ends in a slash. */
export const isNearDiskRoot = (folder: string): boolean => dirname(folder) === parse(folder).root;

function asIncludeFolder(folder: string): string {
  if (folder === '') return folder;
  const isDiskRoot = dirname(folder) === folder;
  if (isDiskRoot) return `${folder}./`;
  // On Windows, LilyPond always wants the slash.
  return isNearDiskRoot(folder) || process.platform === 'win32' ? `${folder}/` : folder;
}

export function valuesOf(options: readonly Option[], name: keyof typeof WITH_VALUE): string[] {
  return options.flatMap((option) => (option.name === name ? [option.value ?? ''] : []));
}

/** The options for each LilyPond run that a score needs: one run, or two if it has both SVG and other formats. */
export function runsFor(
  wanted: { pointAndClick?: boolean; paper?: string; format?: string },
  options: Option[],
): Option[][] {
  const formats = parseFormats(wanted.format);
  if (valuesOf(options, 'output').length > 0) {
    throw new UserError("LilyPond's -o would write past the output folder.", "Use mkly's own -o, or a rule's output.");
  }
  const common = [
    { name: 'define-default', value: wanted.pointAndClick ? 'point-and-click' : 'no-point-and-click' },
    ...(wanted.paper ? [paperSize(wanted.paper)] : []),
    ...options.map(withPortablePaperSize),
  ];
  // SVG has a back end of its own, and a run has only one.
  const groups = [formats.filter((format) => format !== 'svg'), formats.filter((format) => format === 'svg')];
  const runs = groups
    .filter((group) => group.length > 0)
    .map((group) => [{ name: 'formats', value: group.join(',') }, ...common]);
  return runs.length > 0 ? runs : [common];
}

function parseFormats(list: string | undefined): string[] {
  const formats = [...new Set(list?.split(',') ?? [])];
  const unknown = formats.find((format) => !FORMATS.includes(format));
  if (unknown === undefined) return formats;
  throw new UserError(
    `"${unknown}" is not a format.`,
    `${suggest(unknown, FORMATS)}Choose from ${FORMATS.join(', ')}.`,
  );
}

/** This avoids -dpaper-size, whose value needs its own quotes up to LilyPond 2.24 and must have none in 2.26. */
function paperSize(name: string): Option {
  return { name: 'evaluate', value: `(ly:set-option (quote paper-size) ${toScheme(name)})` };
}

/** Makes a user's own -dpaper-size work with or without those quotes. */
function withPortablePaperSize(option: Option): Option {
  const paper = option.name === 'define-default' && /^paper-size="?([^"]+)"?$/.exec(option.value ?? '')?.[1];
  return paper ? paperSize(paper) : option;
}

/** The options of the first run without its choice of format, so that it makes a PDF. */
export function forPdf([options = []]: readonly Option[][]): Option[] {
  const choosesFormat = ({ name }: Option): boolean => ['formats', 'svg', 'png', 'ps', 'eps'].includes(name);
  const choosesSvgBackend = ({ value = '' }: Option): boolean => /^backend='?svg$/.test(value);
  return options.filter((option) => !choosesFormat(option) && !choosesSvgBackend(option));
}
