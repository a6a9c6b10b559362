import {
  headNear,
  type MusicPosition,
  type PagePoint,
  positionAt,
  type Timeline,
  timeAt,
} from '../../../../music/index.js';
import type { Pages, Pdf } from '../../protocol.js';
import { hideNotice, showNotice, withNotice } from '../requests.js';
import type { Viewer } from '../viewer.js';
import { showDoubts } from './doubts.js';
import { Highlighter } from './highlighter.js';
import { Playback } from './playback.js';
import { partNamesOf, type Recording, recordingOf } from './recording.js';
import { Solo } from './solo.js';

const NO_SOUND = 'There is nothing to hear: these pages have no notes, or LilyPond could not perform them.';
const NOT_READY = 'LilyPond is still making the sound…';
/** The server may drop the old sound just before the page hears of new pages. */
const NEWS_MS = 500;

/** Where playing begins. */
type Start =
  | { at: 'beginning' }
  | { at: 'note'; point: PagePoint }
  /** The bar of the last edit, wherever the pages now show it. */
  | { at: 'change' }
  | { at: 'position'; position: MusicPosition };

/** Plays the pages or the first look, whichever is newer or was clicked, and keeps its place from one save to the next. */
export class Player {
  /** Playing has begun or ended. */
  onToggle = (_isOn: boolean): void => {};
  /** 1 is as written. */
  #speed = 1;
  readonly #solo = new Solo();
  /** Whether newer pages are on their way. */
  #isBusy = true;
  /** Whether Play waits for them, since the pages on show have no sound. */
  #isWaiting = false;
  #viewer: Viewer;
  #last?: { pages: Pages; pdf: Pdf };
  #start: Start = { at: 'beginning' };
  /** True from Play to Pause, also while the sound is being fetched. */
  #isOn = false;
  #playing?: { recording: Recording; playback: Playback };
  #context?: AudioContext;
  /** Several calls of `#goOn` may wait for one sound, and only the last may start it. */
  #callCount = 0;
  readonly #highlighter = new Highlighter();

  constructor(
    private readonly pages: Viewer,
    private readonly strip: Viewer,
  ) {
    this.#viewer = pages;
    this.#solo.onChange = () => void this.#goOn();
    for (const viewer of [pages, strip]) {
      viewer.onShown = () => this.#adopt(viewer.shown ? viewer : pages);
      viewer.onShiftClick = (point) => this.#playFromNote(viewer, point);
      viewer.onUserScroll = () => {
        this.#highlighter.isFollowing = false;
      };
    }
  }

  toggle(): void {
    if (this.#isOn) this.#pause();
    else this.#play();
  }

  set speed(speed: number) {
    this.#speed = speed;
    void this.#goOn();
  }

  set isBusy(isBusy: boolean) {
    this.#isBusy = isBusy;
    if (this.#isWaiting && !isBusy) void this.#goOn();
  }

  /** Goes back to the first bar, and plays on from there if it was playing. */
  rewind(): void {
    this.#silence();
    this.#start = { at: 'beginning' };
    this.#highlighter.isFollowing = true;
    if (!this.#isOn) this.#viewer.goTo(1);
    void this.#goOn();
  }

  /** What Play would play. If there is nothing, the user is told. */
  async whatIsPlayed(): Promise<{ recording: Recording; speed: number; part?: string } | undefined> {
    const recording = await this.#recording();
    const silence = this.#whySilent(recording);
    if (recording && !silence) return { recording, speed: this.#speed, part: this.#solo.heard };
    showNotice(silence ?? NO_SOUND);
    return undefined;
  }

  /** The sound of a long score comes some seconds after its pages. */
  async #recording(): Promise<Recording | undefined> {
    const pdf = this.#viewer.shown?.pdf;
    const recording = pdf && (await withNotice(NOT_READY, recordingOf(pdf)));
    if (recording && pdf.url === this.#viewer.shown?.pdf.url) this.#solo.offer(partNamesOf(recording));
    return recording;
  }

  #whySilent(recording?: Recording): string | undefined {
    const { heard } = this.#solo;
    if (!recording?.timeline.tones.length) return NO_SOUND;
    return heard && !partNamesOf(recording).includes(heard)
      ? `These pages have no ${heard}. Choose another part.`
      : undefined;
  }

  /** Turns to the pages that a viewer has just drawn. */
  #adopt(viewer: Viewer): void {
    const { shown } = viewer;
    const last = this.#last;
    if (shown?.pdf.url === last?.pdf.url) return;
    // A first look would end after a few bars, so the old pages play on until the new ones are ready.
    if (this.#isOn && viewer === this.strip && this.#viewer === this.pages) return;
    this.#viewer = viewer;
    this.#last = shown;
    const isOtherMusic = last && !(shown && isSamePdf(last, shown));
    if (isOtherMusic) {
      this.#pause();
      this.#start = { at: 'beginning' };
      this.#solo.forget();
    }
    const isNewEdit = shown?.change && shown.pages.editNumber !== last?.pages.editNumber;
    if (isNewEdit && !this.#isOn) this.#start = { at: 'change' };
    void this.#goOn();
  }

  #playFromNote(viewer: Viewer, point: PagePoint): void {
    this.#silence();
    this.#viewer = viewer;
    this.#last = viewer.shown;
    this.#start = { at: 'note', point };
    this.#play();
  }

  #play(): void {
    // A browser lets sound begin only during a click or a key press.
    this.#context ??= new AudioContext();
    void this.#context.resume();
    this.#isOn = true;
    this.#highlighter.isFollowing = true;
    this.onToggle(true);
    void this.#goOn();
  }

  #pause(): void {
    this.#silence();
    this.#isOn = false;
    hideNotice(NOT_READY);
    this.onToggle(false);
  }

  /** Ends the playback, and remembers where it was. */
  #silence(): void {
    if (!this.#playing) return;
    const { recording, playback } = this.#playing;
    const position = positionAt(recording.timeline, playback.position);
    this.#start = position ? { at: 'position', position } : { at: 'beginning' };
    playback.stop();
    this.#playing = undefined;
    this.#highlighter.clear();
  }

  /** Plays the present pages with the present settings. The old playback goes on until their sound has arrived. */
  async #goOn(): Promise<void> {
    this.#isWaiting = false;
    // Solo needs the sound even before Play, to name the parts.
    if (!this.#isOn && !this.#solo.isOn) return;
    const call = ++this.#callCount;
    const pdf = this.#viewer.shown?.pdf;
    const recording = await this.#recording();
    if (!recording) await new Promise((resolve) => setTimeout(resolve, NEWS_MS));
    if (call !== this.#callCount || pdf?.url !== this.#viewer.shown?.pdf.url) return;
    if (recording) showDoubts(recording, this.#solo.isOn);
    if (!this.#isOn) return;
    if (!recording && this.#isBusy) {
      this.#isWaiting = true;
      showNotice(NOT_READY, { stays: true });
      return;
    }
    hideNotice(NOT_READY);
    this.#silence();
    const from = recording ? this.#startIn(recording.timeline) : 0;
    const silence = this.#whySilent(recording);
    if (recording && this.#context && !silence) {
      this.#begin(recording, from, this.#context);
    } else {
      this.#pause();
      showNotice(silence ?? NO_SOUND);
    }
  }

  #begin(recording: Recording, from: number, context: AudioContext): void {
    const { timeline } = recording;
    const tones = timeline.tones.filter(({ part }) => this.#isHeard([part]));
    const onEnd = (): void => {
      this.#pause();
      // The end of an excerpt is not the end of the score, so the next Play must not jump to its first page.
      this.#start = this.#last?.pages.excerpt ? { at: 'change' } : { at: 'beginning' };
    };
    const playback = new Playback(context, tones, { from, to: timeline.duration, speed: this.#speed, onEnd });
    this.#playing = { recording, playback };
    this.#highlightDuring(playback, recording);
  }

  /** The second at which to start. Starting from a note also chooses its part. */
  #startIn(timeline: Timeline): number {
    const start = this.#start;
    if (start.at === 'beginning') return 0;
    if (start.at === 'position') return timeAt(timeline, start.position) ?? 0;
    const point = start.at === 'note' ? start.point : this.#viewer.shown?.change;
    const head = point && headNear(timeline, point);
    if (!head) return 0;
    // A change in another part must not take the singer away from their own.
    if (start.at === 'note' || !this.#solo.isOn) this.#solo.chooseReaderOf(head);
    return start.at === 'note' ? head.start : head.barStart;
  }

  #isHeard(parts: readonly string[]): boolean {
    const { heard } = this.#solo;
    return heard === undefined || parts.includes(heard);
  }

  #highlightDuring(playback: Playback, recording: Recording): void {
    if (this.#playing?.playback !== playback) return;
    const now = playback.position;
    // The points of an old recording would be wrong on new pages.
    const heads = recording.pdf.url === this.#viewer.shown?.pdf.url ? recording.timeline.heads : [];
    const sounding = heads.filter((head) => head.start <= now && now < head.end && this.#isHeard(head.parts));
    this.#highlighter.show(this.#viewer, sounding, this.#solo.part);
    requestAnimationFrame(() => this.#highlightDuring(playback, recording));
  }
}

/** An excerpt may be from any PDF of its score. */
function isSamePdf(old: { pages: Pages; pdf: Pdf }, { pages, pdf }: { pages: Pages; pdf: Pdf }): boolean {
  if (![pages.score, pages.formerScore].includes(old.pages.score)) return false;
  if (pages.excerpt || old.pages.excerpt) return true;
  return pages.pdfs.indexOf(pdf) === old.pages.pdfs.indexOf(old.pdf);
}
