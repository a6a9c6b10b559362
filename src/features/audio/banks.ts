// The sound banks that may be on this computer.
import { homedir } from 'node:os';
import { join } from 'node:path';
import { isFile } from '../../system/disk/paths.js';

const OF_MUSESCORE_4 = 'sound/MS Basic.sf3';
const OF_MUSESCORE_3 = 'sound/MuseScore_General.sf3';

/** MuseScore's come first, since they sound better than the system's. */
export function banksOnThisComputer(): string[] {
  return placesOfBanks().filter(isFile);
}

function placesOfBanks(): string[] {
  const { ProgramFiles = 'C:/Program Files', SystemRoot = 'C:/Windows', XDG_DATA_DIRS } = process.env;
  if (process.platform === 'win32') {
    return [
      join(ProgramFiles, 'MuseScore 4', OF_MUSESCORE_4),
      join(ProgramFiles, 'MuseScore 3', OF_MUSESCORE_3),
      join(SystemRoot, 'System32/drivers/gm.dls'),
    ];
  }
  if (process.platform === 'darwin') {
    const ofMuseScore = ['/Applications', join(homedir(), 'Applications')].flatMap((folder) => [
      join(folder, 'MuseScore 4.app/Contents/Resources', OF_MUSESCORE_4),
      join(folder, 'MuseScore 3.app/Contents/Resources', OF_MUSESCORE_3),
    ]);
    return [...ofMuseScore, '/System/Library/Components/CoreAudio.component/Contents/Resources/gs_instruments.dls'];
  }
  const folders = (XDG_DATA_DIRS || '/usr/local/share:/usr/share').split(':').filter(Boolean);
  const names = [
    'sounds/sf3/MuseScore_General.sf3',
    'sounds/sf2/default-GM.sf2',
    'sounds/sf3/default-GM.sf3',
    'soundfonts/default.sf2',
  ];
  return names.flatMap((name) => folders.map((folder) => join(folder, name)));
}
