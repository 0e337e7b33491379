/** `share` runs from 0 to 1 within each step. */
export type Progress = (step: string, share: number) => void;
