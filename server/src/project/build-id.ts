declare const TAIPAN_BUILD_ID: string | undefined;

/** A hash of Taipan's code and stubs, which the build puts in. Only scripts run the source without building it. */
export const BUILD_ID = typeof TAIPAN_BUILD_ID === "string" ? TAIPAN_BUILD_ID : "unbuilt";
