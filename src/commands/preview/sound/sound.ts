export const SOUND_HOOKS: string[] = [];

export function soundOfBook(_files: Map<string, Buffer>, _bookNumber: number, _firstMovement?: number): unknown {
  return undefined;
}
