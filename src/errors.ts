/** Bad usage, or input that allows no answer. The message names the cause and the fix; the command exits 2. */
export class JwhichError extends Error {
  override name = "JwhichError";
}

/**
 * One file that cannot be read or parsed. The message is the cause alone: the caller knows the file, reports it and
 * goes on with the rest.
 */
export class UnreadableError extends Error {
  override name = "UnreadableError";
}

const SYSTEM_CAUSES: Record<string, string> = {
  ENOENT: "it does not exist",
  ENOTDIR: "a part of its path is not a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EISDIR: "it is a folder",
  ELOOP: "it is a link that loops",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EROFS: "the file system is read-only",
  ENAMETOOLONG: "its name is too long",
  UNKNOWN: "the system gives no reason, which on Windows may mean a path of over 260 characters",
  ERR_INVALID_ARG_VALUE: "its name holds a NUL character",
};

export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && "code" in error && typeof error.code === "string" ? error.code : undefined;
}

/** The cause of a failed read or write, in words. Anything else is rethrown: a refusal, or our own bug. */
export function causeOf(error: unknown): string {
  if (error instanceof UnreadableError) return error.message;
  const code = errorCode(error);
  if (code !== undefined && (code in SYSTEM_CAUSES || /^E[A-Z0-9]+$/.test(code))) {
    return SYSTEM_CAUSES[code] ?? `the system reports ${code}`;
  }
  throw error;
}

/** For reads where failure only means "not there", such as probing a path. */
export function ifReadable<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    causeOf(error);
    return undefined;
  }
}
