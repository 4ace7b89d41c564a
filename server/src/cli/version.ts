/** The build puts in the version from package.json. */
declare const TAIPAN_VERSION: string;

export const VERSION = TAIPAN_VERSION;
