import { createHash } from "node:crypto";

export const DIGEST_LENGTH = 12;

/** Short, since it is only ever compared with the digest of the same thing at another time. It can be a file's name. */
export function digestOf(content: string | Uint8Array): string {
  return createHash("sha1").update(content).digest("base64url").slice(0, DIGEST_LENGTH);
}
