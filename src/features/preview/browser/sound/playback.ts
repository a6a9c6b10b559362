import type { Tone } from '../../../../music/index.js';
import { type MixedTone, mix } from './mix.js';
import { Synthesizer } from './synthesizer.js';

/** A hidden tab's timers run only once a second, and drawing a page may hold them up too. */
const LOOK_AHEAD_SECONDS = 2.5;
const TIMER_MS = 200;
/** The time to schedule the first tones in. */
const LEAD_IN_SECONDS = 0.06;
const FADE_SECONDS = 0.01;
/** Reading `outputLatency` while sound plays freezes the tab in Firefox with PulseAudio. */
const CAN_ASK_LATENCY = !navigator.userAgent.includes('Firefox/');

export interface PlaybackSettings {
  /** The seconds of the timeline at which to start, and to end. */
  from: number;
  to: number;
  /** 1 is as written. */
  speed: number;
  onEnd(): void;
}

/** Plays tones from one time on, until they end or it is stopped. It schedules only the next few seconds. */
export class Playback {
  readonly #synthesizer: Synthesizer;
  readonly #output: GainNode;
  /** The tones that are not yet scheduled, with the next one last. */
  readonly #waiting: MixedTone[];
  /** The time of the audio context at which the performance would have begun. */
  readonly #origin: number;
  readonly #timer = setInterval(() => this.#schedule(), TIMER_MS);

  constructor(
    private readonly context: AudioContext,
    tones: readonly Tone[],
    private readonly settings: PlaybackSettings,
  ) {
    const from = settings.from / settings.speed;
    this.#synthesizer = new Synthesizer(context);
    this.#output = new GainNode(context);
    this.#output.connect(context.destination);
    this.#waiting = mix(tones, settings.speed)
      .flatMap((tone) => partAfter(tone, from) ?? [])
      .reverse();
    this.#origin = context.currentTime + LEAD_IN_SECONDS - from;
    this.#schedule();
  }

  /** The second of the timeline that is heard now. */
  get position(): number {
    const latency = CAN_ASK_LATENCY ? (this.context.outputLatency ?? 0) : 0;
    return Math.max(this.settings.from, (this.context.currentTime - latency - this.#origin) * this.settings.speed);
  }

  stop(): void {
    clearInterval(this.#timer);
    this.#output.gain.setTargetAtTime(0, this.context.currentTime, FADE_SECONDS);
    setTimeout(() => this.#output.disconnect(), TIMER_MS);
  }

  #schedule(): void {
    const now = this.context.currentTime - this.#origin;
    while ((this.#waiting.at(-1)?.start ?? Infinity) < now + LOOK_AHEAD_SECONDS) {
      // After the computer has been held up, the missed tones must not all sound at once.
      const tone = partAfter(this.#waiting.pop() as MixedTone, now);
      if (tone) this.#synthesizer.play({ ...tone, start: this.#origin + tone.start }, this.#output);
    }
    if (this.position > this.settings.to) this.settings.onEnd();
  }
}

/** What is left of a tone at a time, if that is enough to hear. */
function partAfter(tone: MixedTone, time: number): MixedTone | undefined {
  if (tone.start >= time) return tone;
  const length = tone.start + tone.length - time;
  return length > FADE_SECONDS ? { ...tone, start: time, length } : undefined;
}
