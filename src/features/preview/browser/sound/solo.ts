import type { Head } from '../../../../music/index.js';
import { byId, element } from '../elements.js';

/** The Solo button, and the list of parts beside it. A part is kept by its name, through all movements and saves. */
export class Solo {
  /** The user has turned it on or off, or has chosen a part. */
  onChange = (): void => {};
  readonly #button = byId('solo');
  readonly #list = byId<HTMLSelectElement>('part');
  #isOn = false;
  #names: readonly string[] = [];
  /** The pages follow this part, even while all are heard. */
  #chosen?: string;

  constructor() {
    this.#button.onclick = () => {
      this.#isOn = !this.#isOn;
      this.#show();
      this.onChange();
    };
    this.#list.onchange = () => {
      this.#chosen = this.#list.value;
      byId('pages').focus();
      this.onChange();
    };
  }

  get isOn(): boolean {
    return this.#isOn;
  }

  get part(): string | undefined {
    return this.#chosen ?? this.#names[0];
  }

  /** The part that is heard alone, if Solo is on. */
  get heard(): string | undefined {
    return this.#isOn ? this.part : undefined;
  }

  offer(names: readonly string[]): void {
    this.#names = names;
    if (this.#isOn) this.#chosen ??= names[0];
    this.#show();
  }

  /** Turns to a part that reads this note or rest, unless the chosen one does. */
  chooseReaderOf({ parts }: Head): void {
    const readers = parts.filter((name) => this.#names.includes(name));
    if (!readers.includes(this.#chosen ?? '')) this.#chosen = readers[0] ?? this.#chosen;
    this.#show();
  }

  /** For another score. */
  forget(): void {
    this.#chosen = undefined;
    this.offer([]);
  }

  #show(): void {
    const { part } = this;
    this.#button.ariaPressed = String(this.#isOn);
    this.#list.hidden = !this.#isOn || part === undefined;
    // A part that a save has renamed stays chosen, since another one would be the wrong notes.
    const names = part === undefined || this.#names.includes(part) ? this.#names : [...this.#names, part];
    this.#list.replaceChildren(
      ...names.map((name) => element('option', { value: name, selected: name === part }, name)),
    );
  }
}
