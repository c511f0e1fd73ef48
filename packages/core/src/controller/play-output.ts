// Sorts what play mode sends into the program's own prints, the firmware's complaints, and the end.

export type PlayEvent =
  /** `text` is as printed: five columns, and LF for a line end. */
  | { type: 'print'; text: string }
  /** `offset` is just past the bytes of the row that had been read. `detail` is ID, instruction and two parameters. */
  | { type: 'error'; code: number; offset: number; detail: number[] }
  | { type: 'invalid-page'; page: number }
  /** Remote-control data, which shares the serial port. */
  | { type: 'remocon'; value: number }
  /** The board reset, as it does after END. */
  | { type: 'reset' };

const hex = (digits = ''): number => parseInt(digits, 16);

/** `start` matches text that could still grow into `whole`. */
interface Shape {
  whole: RegExp;
  start?: RegExp;
  event: (match: RegExpExecArray) => PlayEvent;
}

const SHAPES: Shape[] = [
  {
    whole: /^\r\n ERROR:(8100)\[(\w{4}):\w\w\]((?:\d{3} ){4})|^\r\n ERROR:(?!8100)(\w{4})\[(\w{4}):\w\w\]/,
    start: /^\r(\n( (E[\w:[\] ]{0,34})?)?)?$/,
    event: (match) => ({
      type: 'error',
      code: hex(match[1] ?? match[4]),
      offset: hex(match[2] ?? match[5]),
      detail: (match[3]?.match(/\d+/g) ?? []).map(Number),
    }),
  },
  {
    whole: /^\xffU([^])[^]([^])[^]/,
    start: /^\xff(U[^]{0,3})?$/,
    event: ([, low = '', high = '']) => ({ type: 'remocon', value: low.charCodeAt(0) + 256 * high.charCodeAt(0) }),
  },
  { whole: /^\xff(\xff|\r\n\n SYSTEM)/, start: /^\xff\r[^]{0,8}$/, event: () => ({ type: 'reset' }) },
  { whole: /^(?=[ \d]{5}) {0,4}\d{1,5}/, start: /^[ \d]{1,4}$/, event: ([text]) => ({ type: 'print', text }) },
];

/**
 * The motion player runs on an interrupt, so its words can land in the middle of a number. It follows them with a $,
 * its mark for a period that has overrun.
 */
const INTERRUPTION = /^([ \d]{0,4}|\r\n?)(?:\$|\[Invalid Page Read:(\w{4})\])/;
const INTERRUPTION_START = /^([ \d]{0,4}|\r\n?)\[[\w: ]{0,22}$/;

export class PlayOutput {
  private held = '';
  /** A CR LF straight after a number is the program's line end, unless it turns out to open an error. */
  private afterNumber = false;

  push(text: string): PlayEvent[] {
    this.held += text;
    return this.scan(false);
  }

  /** For when the line has gone quiet: a line end that was held back is no error's beginning after all. */
  pause(): PlayEvent[] {
    return this.held === '\r\n' ? this.scan(true) : [];
  }

  private scan(quiet: boolean): PlayEvent[] {
    const events: PlayEvent[] = [];
    while (this.held !== '') {
      const [interruption, before = '', page] = INTERRUPTION.exec(this.held) ?? [];
      if (interruption) {
        if (page) events.push({ type: 'invalid-page', page: hex(page) });
        this.held = before + this.held.slice(interruption.length);
        continue;
      }
      if (INTERRUPTION_START.test(this.held)) break;
      // A number is five columns and no more, for numbers follow each other with no separator.
      const front = this.held.slice(0, /^[ \d]/.test(this.held) ? 5 : 48);
      const shape = SHAPES.find(({ whole }) => whole.test(front));
      const match = shape?.whole.exec(front);
      let length = match?.[0].length ?? 1;
      if (shape && match) events.push(shape.event(match));
      else if (!quiet && SHAPES.some(({ start }) => start?.test(front))) break;
      else if (front.startsWith('\r\n') && this.afterNumber) {
        events.push({ type: 'print', text: '\n' });
        length = 2;
      }
      // Anything else is the firmware's own talk with the ZIG-100, or noise.
      this.afterNumber = match !== undefined && events.at(-1)?.type === 'print';
      this.held = this.held.slice(length);
    }
    return events;
  }
}
