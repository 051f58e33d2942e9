// The files as one run of the scan sees them. Each path is looked at only once.
import { remembering } from "../support/lazy.ts";
import { stampOf } from "../support/stamps.ts";

const stamp = remembering(stampOf);

/** Gives a text that differs between runs if the file has changed, appeared or gone. */
export const stateOf = (path: string): string => stamp(path)?.text ?? "";

export const isFile = (path: string): boolean => stamp(path) !== undefined;

export const isEmptyFile = (path: string): boolean => stamp(path)?.size === 0;
