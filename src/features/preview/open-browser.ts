import { launch, opener } from '../../system/processes/launch.js';
import { commandOf } from '../../system/processes/quoting.js';
import { warnOnce } from '../../system/wording/notices.js';

/** $BROWSER may be `none`, or a command in which `%s` stands for the address. */
export async function openBrowser(address: string): Promise<void> {
  const browser = process.env.BROWSER || opener;
  if (browser === 'none') return;
  const words = commandOf(browser);
  const hasPlaceholder = words.some((word) => word.includes('%s'));
  const command = hasPlaceholder ? words.map((word) => word.replace('%s', address)) : [...words, address];
  const failure = await launch(command);
  if (failure) warnOnce(`there is no browser to show the preview in: ${failure}. Open its address yourself.`);
}
