export type WritingMethod = 'buffer' | 'stringify';
export let forced: WritingMethod | undefined;
export function forceWritingMethod(method: WritingMethod | undefined): void { forced = method; }
