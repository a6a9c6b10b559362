/** The build makes this of page/: JSON from each name to its text, in Brotli and base64. */
declare module 'packed-page' {
  const packed: string;
  export default packed;
}

declare module 'launch-editor/guess.js' {
  export default function guess(): [string | null];
  export function getEditorFromLinuxProcesses(names: string[]): string | undefined;
}

declare module 'launch-editor/get-args.js' {
  export default function getArguments(editor: string, file: string, line: number, column: number): unknown[];
}
