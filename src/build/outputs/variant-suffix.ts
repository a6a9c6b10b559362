/** What mkly adds to an output's name: a paper size, `-excerpt`, or both. It also matches the empty ending. */
const VARIANT_SUFFIX = /(-([abc]\d|letter|legal|tabloid|ledger|executive|folio|quarto)(landscape)?)?(-excerpt)?$/;

/** `song-a4-excerpt` gives `song`. */
export const withoutVariantSuffix = (name: string): string => name.replace(VARIANT_SUFFIX, '');

export const hasVariantSuffix = (name: string): boolean => withoutVariantSuffix(name) !== name;
