/** The build bundles a Scheme file as its text. */
declare module '*.scm' {
  const code: string;
  export default code;
}

/** The same for a PostScript file. */
declare module '*.ps' {
  const code: string;
  export default code;
}

/** The same goes for a LilyPond include. */
declare module '*.ily' {
  const code: string;
  export default code;
}
