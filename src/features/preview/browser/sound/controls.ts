import { inFileName, midiFileOf } from '../../../../music/index.js';
import { byId, element } from '../elements.js';
import type { Saver } from '../saver.js';
import type { Player } from './player.js';

/** A download needs its address for a while after the click. */
const DOWNLOAD_MS = 60_000;

/** Makes the sound's buttons, the speed box and the space bar work. */
export function connectSoundControls(player: Player, saver: Saver): void {
  const play = byId('play');
  play.onclick = () => player.toggle();
  player.onToggle = (isOn) => {
    play.classList.toggle('playing', isOn);
    play.ariaPressed = String(isOn);
  };

  const speed = byId<HTMLInputElement>('speed');
  speed.oninput = () => {
    player.speed = percentIn(speed) / 100;
  };
  speed.onchange = () => {
    speed.valueAsNumber = percentIn(speed);
  };
  // Firefox keeps the value over a reload.
  player.speed = percentIn(speed) / 100;

  byId('rewind').onclick = () => player.rewind();
  const download = (): void => void saveMidi(player);
  byId('save-midi').onclick = () => saver.save(download);
  connectSpaceBar(player, speed);
}

function percentIn({ valueAsNumber, defaultValue, min, max }: HTMLInputElement): number {
  if (Number.isNaN(valueAsNumber)) return Number(defaultValue);
  return Math.min(Number(max), Math.max(Number(min), valueAsNumber));
}

/** Space presses a button that was reached with the keyboard. Anywhere else but in a text, it plays. */
function connectSpaceBar(player: Player, speed: HTMLInputElement): void {
  let clicked: Element | null = null;
  addEventListener('pointerup', () => {
    clicked = document.activeElement;
  });
  addEventListener('keydown', (event) => {
    if (event.key === 'Tab') clicked = null;
    const { target } = event;
    if (event.key !== ' ' || event.ctrlKey || event.metaKey || !(target instanceof Element)) return;
    const needsSpace = target.matches('button, summary') ? target !== clicked : target.matches('input, select');
    if (needsSpace && target !== speed) return;
    event.preventDefault();
    // This ends the typing of a speed, and keeps the release of the key from pressing a button.
    if (target.matches('button, summary, input')) byId('pages').focus();
    if (!event.repeat) player.toggle();
  });
}

async function saveMidi(player: Player): Promise<void> {
  const played = await player.whatIsPlayed();
  if (!played) return;
  const { recording, speed, part } = played;
  const { title, movements } = recording.sound;
  const name = recording.pdf.name.replace(/\.pdf$/, '');
  const file = midiFileOf(movements, { title: title || movements[0]?.title || name, speed, part });
  const href = URL.createObjectURL(new Blob([new Uint8Array(file)], { type: 'audio/midi' }));
  element('a', { href, download: part ? `${name}-${inFileName(part)}.mid` : `${name}.mid` }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MS);
}
