// Installs what a fresh clone lacks: install-prerequisites.mjs build|demo|bench|test|matrix
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { findChromium, findProgram } from './find-programs.mjs';

const root = fileURLToPath(new URL('../..', import.meta.url));

// A program in $PATH, or a file, and the Debian package that brings it.
const LILYPOND = process.env.LILYPOND ? {} : { lilypond: 'lilypond' };
const WINE = { wine: 'wine', '/usr/lib/wine/wine64': 'wine64', pip3: 'python3-pip', unzip: 'unzip' };
const TESTS = { ...LILYPOND, git: 'git', pdftoppm: 'poppler-utils', chromium: 'chromium' };
const TOOLS = {
  hg: 'mercurial',
  fossil: 'fossil',
  zsh: 'zsh',
  fish: 'fish',
  tmux: 'tmux',
  ps: 'procps',
  vim: 'vim',
  gvim: 'vim-gtk3',
  nvim: 'neovim',
  '/usr/bin/emacs-lucid': 'emacs-lucid',
  geany: 'geany',
  Xvfb: 'xvfb',
  xdotool: 'xdotool',
  parallel: 'parallel',
  pdflatex: 'texlive-latex-base',
  fluidsynth: 'fluidsynth',
  zip: 'zip',
  'fc-match': 'fontconfig',
  '/usr/share/fonts/truetype/dejavu/DejaVuSerif.ttf': 'fonts-dejavu-core',
  '/usr/share/fonts/truetype/noto/NotoColorEmoji.ttf': 'fonts-noto-color-emoji',
  unshare: 'util-linux',
  mount: 'mount',
  '/usr/share/sounds/sf2/TimGM6mb.sf2': 'timgm6mb-soundfont',
  '/usr/share/i18n/locales/de_DE': 'locales',
};
// The matrix unpacks sshd itself, which needs libwrap.
const SSH = { ssh: 'openssh-client', '/usr/lib/x86_64-linux-gnu/libwrap.so.0': 'libwrap0' };
const BROWSERS = { 'firefox-esr': 'firefox-esr', WebKitWebDriver: 'webkit2gtk-driver' };

const NEEDS = {
  build: {},
  demo: LILYPOND,
  bench: { ...LILYPOND, ...WINE, make: 'make', time: 'time', git: 'git', chromium: 'chromium' },
  test: TESTS,
  matrix: { ...TESTS, ...TOOLS, ...WINE, ...SSH, ...BROWSERS, lilypond: 'lilypond' },
};

const MANAGERS = {
  'apt-get': ['install', '-y', '--no-install-recommends'],
  dnf: ['install', '-y'],
  pacman: ['-S', '--noconfirm'],
  zypper: ['install', '-y'],
  brew: ['install'],
};

/** Where a package has another name than on Debian. */
const OTHER_NAMES = { 'poppler-utils': { brew: 'poppler', pacman: 'poppler', zypper: 'poppler-tools' } };

const has = (name) => Boolean(name === 'chromium' ? findChromium() : findProgram(name));

function run([program, ...args], options) {
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  return spawnSync(program, args, { cwd: root, env, stdio: ['inherit', 2, 2], ...options }).status === 0;
}

function giveUp(advice) {
  console.error(advice);
  process.exit(1);
}

function installNpmPackages() {
  const { devDependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  if (Object.keys(devDependencies).every((name) => existsSync(join(root, 'node_modules', name)))) return;
  console.error('Installing the npm packages that mkly is built from.');
  // In a global install from Git, npm runs this with its global settings and without the development packages.
  const command = [
    'npm',
    'ci',
    '--global=false',
    '--prefix',
    '.',
    '--ignore-scripts',
    '--include=dev',
    '--no-audit',
    '--no-fund',
    '--dry-run=false',
  ];
  if (!run(command, { shell: process.platform === 'win32' })) giveUp('That failed. Run: npm ci');
}

function installSystemPackages(needs) {
  const packages = Object.entries(needs).flatMap(([sign, name]) => (has(sign) ? [] : [name]));
  if (packages.length === 0) return;
  const manager = Object.keys(MANAGERS).find(has);
  if (!manager)
    giveUp(`Install ${packages.join(', ')}, then run this again. LilyPond is at https://lilypond.org/download.html`);
  const asRoot = process.getuid?.() === 0 || manager === 'brew' ? [] : ['sudo', ...(process.stdin.isTTY ? [] : ['-n'])];
  const install = [manager, ...MANAGERS[manager], ...packages.map((name) => OTHER_NAMES[name]?.[manager] ?? name)];
  console.error(`Installing ${packages.join(', ')} with ${manager}.`);
  if (manager === 'apt-get') run([...asRoot, 'apt-get', 'update']);
  if (!run([...asRoot, ...install])) giveUp(`That failed. Run: ${[...asRoot.slice(0, 1), ...install].join(' ')}`);
}

installNpmPackages();
installSystemPackages(NEEDS[process.argv[2]]);
