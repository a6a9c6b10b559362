/** The build bundles a Scheme file as its text. */
declare module '*.scm' {
  const code: string;
  export default code;
}
