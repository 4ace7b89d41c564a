/**
 * Long work, which yields between bodies or files so that its caller can answer other questions or give up. The caller
 * drops it when the workspace changes.
 */
export type Steps<T> = Generator<void, T>;

/** Runs the work to its end without a pause. */
export function finish<T>(steps: Steps<T>): T {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}
