export interface Language {
  /** For sorting. */
  locale: string;
  contents: string;
  index: string;
  /** What the index passes over at the start of a title, with the space or apostrophe after it. */
  article?: RegExp;
}

/** "A" is no article in "A la claire fontaine" or "A minor", nor is "An" in "An die Musik". */
const ENGLISH_ARTICLE =
  /^(the |an (?=[aeiouh])|a (?!(l[aeo]s?|une?|toi|vous|cap+ella|major|minor|flat|sharp)\b|l['’]|[♭♯(]))/i;

export const LANGUAGES = {
  da: { locale: 'da', contents: 'Indhold', index: 'Register' },
  de: { locale: 'de', contents: 'Inhalt', index: 'Register', article: /^(der|die|das|eine?) /i },
  en: { locale: 'en', contents: 'Contents', index: 'Index', article: ENGLISH_ARTICLE },
  es: { locale: 'es', contents: 'Índice', index: 'Índice alfabético', article: /^(el|las?|los|una?) /i },
  fr: { locale: 'fr', contents: 'Table des matières', index: 'Index', article: /^((les?|la|une?) |l['’])/i },
  it: {
    locale: 'it',
    contents: 'Indice',
    index: 'Indice alfabetico',
    article: /^((il|l[oae]|i|gli|un[oa]?) |(l|un)['’])/i,
  },
  nl: { locale: 'nl', contents: 'Inhoud', index: 'Register', article: /^(de|het|een|['’]t) /i },
  no: { locale: 'nb', contents: 'Innhold', index: 'Register' },
  pt: { locale: 'pt', contents: 'Índice', index: 'Índice alfabético', article: /^([oa]s?|uma?) /i },
  sv: { locale: 'sv', contents: 'Innehåll', index: 'Register' },
} satisfies Record<string, Language>;

/** `fr`, `FR` and `fr-CA` are all French. */
export function languageOf(code: string): Language | undefined {
  const [name] = code.toLowerCase().split(/[-_]/);
  return Object.entries(LANGUAGES).find(([each, { locale }]) => name === each || name === locale)?.[1];
}
