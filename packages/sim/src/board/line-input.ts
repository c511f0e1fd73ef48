import type { Machine, Routine } from './machine';

const [BACKSPACE, RECALL, ESCAPE] = [0x08, 0x01, 0x1b];
const POLL_MS = 20;

/** The line editor of the boot loader, of manage mode and of program mode. */
export class LineInput {
  private previous = '';

  constructor(
    private readonly machine: Machine,
    private readonly limit: number,
    /** Asked now and then; a line that it gives is typed and entered. */
    private readonly interject?: () => string | undefined,
  ) {}

  /** CR or LF ends the line. Keys beyond the limit are dropped with no echo. */
  *line(): Routine<string> {
    const { pc } = this.machine;
    const { interject } = this;
    let line = '';
    for (;;) {
      const byte = yield* pc.read(interject ? POLL_MS : Infinity);
      const typed = byte === undefined ? interject?.() : undefined;
      if (typed !== undefined) {
        yield* pc.write(typed);
        return typed;
      }
      if (byte === 0x0d || byte === 0x0a) return (this.previous = line);
      if (byte === BACKSPACE) {
        if (line !== '') yield* pc.write('\b \b');
        line = line.slice(0, -1);
      } else if (byte === RECALL) {
        yield* pc.write('\b \b'.repeat(line.length) + this.previous);
        line = this.previous;
      } else if (byte && byte !== ESCAPE && line.length < this.limit) {
        line += String.fromCharCode(byte);
        yield* pc.write([byte]);
      }
    }
  }
}

/** A command in upper case, and its arguments. */
export function splitLine(line: string): [string, string[]] {
  const [command = '', ...words] = line
    .toUpperCase()
    .split(/[ ,;:.]+/)
    .filter(Boolean);
  return [command, words];
}
