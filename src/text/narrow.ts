/** Printable ASCII, and the lines, arrows and marks that refscope draws with: one column each. */
const NARROW = /^[ -~·…←-↓─-╿▸●○✓✗]*$/;

export const isNarrow = (text: string): boolean => NARROW.test(text);
