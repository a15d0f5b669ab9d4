/* The document of `tidy --json`. Scripts depend on these names: add fields, never change or remove one. */
import type { MergeStyle } from '../model/questions/content.ts';
import type { KeepCode, TidyPlan } from './tidy.ts';

/** Each branch is in one of the three lists. */
export interface TidyJson {
  version: 1;
  base: string | null;
  asOf: string | null;
  delete: { name: string; oid: string; merged: MergeStyle; into: string }[];
  fastForward: { name: string; from: string; to: string }[];
  keep: { name: string; reason: string; code: KeepCode | 'merged'; onlyHere: number | null }[];
}

export function tidyJson({ base, asOf, rows }: TidyPlan): TidyJson {
  const json: TidyJson = {
    version: 1,
    base: base?.ref ?? null,
    asOf: asOf === null ? null : new Date(asOf).toISOString(),
    delete: [],
    fastForward: [],
    keep: [],
  };
  for (const row of rows) {
    const { name, oid, reason, onlyHere } = row;
    if (row.action === 'delete') json.delete.push({ name, oid, merged: row.merged.how, into: row.merged.into });
    else if (row.action === 'fast-forward') json.fastForward.push({ name, from: oid, to: row.to });
    else json.keep.push({ name, reason, code: row.action === 'keep' ? row.code : 'merged', onlyHere });
  }
  return json;
}
