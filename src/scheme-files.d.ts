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
