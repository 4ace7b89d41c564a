/**
 * Long work, which yields between bodies or files so that its caller can answer other questions or give up. The caller
 * drops it when the workspace changes.
 */
export type Steps<T> = Generator<void, T>;
