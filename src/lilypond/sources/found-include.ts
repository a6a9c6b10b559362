import { addSetting, type Diagnostic } from '../../system/diagnostics.js';
import { shown } from '../../system/disk/paths.js';
import { some } from '../../system/wording/errors.js';

interface FoundInclude {
  /** The name after `\include`. */
  name: string;
  /** The place of the `\include`. */
  file: string;
  line?: number;
  /** The folder in which mkly found it. */
  folder: string;
  /** The setting with which LilyPond would find it unaided, as it is written in the rules. */
  setting: string;
  /** The absolute paths of other scores that use the found file, which may therefore be the wrong one. */
  users?: readonly string[];
}

const MOST_USERS_SHOWN = 3;

/** The warning that mkly found an include which plain LilyPond would miss. */
export function foundIncludeWarning({ name, file, line, folder, setting, users = [] }: FoundInclude): Diagnostic {
  let message = `found "${name}" in ${shown(folder)}/`;
  let hint = `To make that so for good, ${addSetting(setting)}`;
  if (users.length > 0) {
    message += `, and that is the file that ${some(users.map(shown), MOST_USERS_SHOWN)} uses`;
    hint = `If this score had one of its own, put that back. Or, to make that so for good, ${addSetting(setting)}`;
  }
  return { severity: 'warning', file, line, message, hint, isCommon: true };
}
