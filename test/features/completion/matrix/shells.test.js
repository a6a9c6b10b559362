import assert from 'node:assert/strict';
import { test } from 'node:test';
import { project, rules, terminal } from '../../../helpers.js';

const SHELLS = {
  bash: ['bash --norc', 'eval "$(mkly --completion bash)"'],
  zsh: ['zsh -f', 'autoload -U compinit; compinit -uD; eval "$(mkly --completion zsh)"'],
  fish: ['fish --no-config', 'set -g fish_autosuggestion_enabled 0; mkly --completion fish | source'],
};

for (const [shell, [command, setUp]] of Object.entries(SHELLS)) {
  test(`Tab completes in ${shell}`, async (t) => {
    const options = "export const options = { key: { choices: ['bes', 'ees'] } }; console.log('noise');";
    const p = project({
      'main.ly': '',
      'part-bass clarinet.ly': '',
      'mkly-rules.ts': rules(
        "{ pattern: 'release', description: 'a: b', run: 'zip ' + useDir('made') }, { pattern: 'to:web', run: 'true' }",
        options,
      ),
      'second act/main.ly': '',
      'second act/part-tuba.ly': '',
      'winds/oboe.ly': '',
    });
    const term = terminal(t, p, command);
    term.type(`${setUp}; echo ready$HOME\n`);
    await term.shows(/ready\//);
    const cases = [
      ['--fail-', '--fail-fast'],
      ['--engine wa', '--engine', 'warm'],
      ['--engine=wa', '--engine=warm'],
      ['-l mk', '-l', 'mkly-rules.ts'],
      ['rel', 'release'],
      ['to:', 'to:web'],
      ['ke\tb', 'key=bes'],
      ['format=pdf,sv', 'format=pdf,svg'],
      ['part-b', 'part-bass clarinet.ly'],
      ["'part-bass c", 'part-bass clarinet.ly'],
      ['part-bass\\ c', 'part-bass clarinet.ly'],
      ['wi\to', 'winds/oboe.ly'],
      ['sec\t part-', 'second act/', 'part-tuba.ly'],
    ];
    for (const [index, [typed, ...words]] of cases.entries()) {
      // The completed line is run through printf, to see the words that the shell makes of it.
      term.type(`mkly ${typed}\t`);
      term.press('C-a');
      term.type(`printf '%s|' ${index}`);
      term.type(' \n');
      await term.shows(new RegExp(`^${index}\\|mkly\\|`, 'm'));
      assert.ok(term.screen().includes(`${index}|mkly|${words.join('|')}|`), `${typed}\n${term.screen()}`);
    }
    assert.ok(!p.has('made'));
  });
}
