/** The build makes this of browser/: the name and the text of each file that is served. */
declare module 'packed-page' {
  const packed: [name: string, text: string][];
  export default packed;
}

declare module 'launch-editor/guess.js' {
  export default function guess(): [string | null];
  export function getEditorFromLinuxProcesses(names: string[]): string | undefined;
}

declare module 'launch-editor/get-args.js' {
  export default function getArguments(editor: string, file: string, line: number, column: number): unknown[];
}
