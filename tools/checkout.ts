/** The root of this checkout, which run-ts.sh passes on because tools run from a cache folder. */
export const checkout: string = process.env["CESTER_CHECKOUT"] ?? process.cwd();
