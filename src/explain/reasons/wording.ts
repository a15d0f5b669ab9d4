/** A sentence made from a rule's arguments. */
export type Wording = (...args: string[]) => string;

export const shortId = (oid: string): string => oid.slice(0, 7);
