/** Whose fault a failure is. The commands turn it into an exit code. */
export type FailureKind = 'input' | 'usage' | 'link' | 'device' | 'interrupted';

/** A foreseeable failure. `message` says what happened and where; `advice` says what to do next. */
export abstract class ToolError extends Error {
  abstract readonly kind: FailureKind;

  constructor(
    message: string,
    readonly advice?: string,
  ) {
    super(message);
  }
}

/** The input is wrong, or a check of it failed. */
export class InputError extends ToolError {
  readonly kind = 'input';
}

/** The request itself makes no sense, whatever the files and devices hold. */
export class UsageError extends ToolError {
  readonly kind = 'usage';
}

/** There is no port, or nothing answers on it. */
export class LinkError extends ToolError {
  readonly kind = 'link';
}

/** The port went away while in use. No retry on the same transport can succeed. */
export class PortLostError extends LinkError {
  constructor(port: string) {
    super(`lost the connection to ${port}`, 'Check the cable and the power, then run the command again.');
  }
}

/** The device refused, or what was written did not verify. */
export class DeviceError extends ToolError {
  readonly kind = 'device';
}

/** The caller's AbortSignal fired, and the operation stopped at a safe point. */
export class InterruptedError extends ToolError {
  readonly kind = 'interrupted';

  constructor(message = 'interrupted', advice?: string) {
    super(message, advice);
  }
}

export function throwIfInterrupted(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw new InterruptedError();
}

/** The `code` of a Node system error, such as ENOENT. */
export function systemCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
