// Runs our model of the stock software. The model is written as generators that yield whenever time must pass,
// so that it reads like the sequential firmware it imitates, and a reset simply drops it.
import { bytesOf } from '@cm2/core/bytes';
import { rateOfDivisor } from '@cm2/core/dynamixel/baud';
import { inTune, wireMs } from '@cm2/core/link/transport';
import type { Wire } from '../wire';
import { type Board, Cell, PC_BAUD, type Processor } from './board';

/** Milliseconds to sleep, or to wait at most for a byte on a port. */
type Wait = number | { ms: number; on: Port };
export type Routine<T = void> = Generator<Wait, T, void>;

const RING_SIZE = 256;

/** A UART and the ring that its interrupt fills. */
export class Port {
  /** When set, takes each byte in place of the ring. */
  intercept?: (byte: number) => void;
  wake?: () => void;
  private ring: number[] = [];

  constructor(
    private readonly board: Board,
    private readonly wire: Wire,
    public baud: number,
  ) {}

  arrive(byte: number, baud: number): void {
    if (!inTune(baud, this.baud)) return;
    if (this.intercept) this.intercept(byte);
    // A full ring looks like an empty one.
    else if (this.ring.push(byte) === RING_SIZE) this.flush();
    else this.wake?.();
  }

  flush(): void {
    this.ring = [];
  }

  poll(): number | undefined {
    return this.ring.shift();
  }

  *read(timeoutMs: number): Routine<number | undefined> {
    if (this.ring.length === 0) yield { ms: timeoutMs, on: this };
    return this.poll();
  }

  *key(): Routine<number> {
    for (;;) {
      const byte = yield* this.read(Infinity);
      if (byte !== undefined) return byte;
    }
  }

  /** Queues bytes and carries on, as an interrupt handler would. */
  post(data: string | Iterable<number>): void {
    this.wire.send(typeof data === 'string' ? bytesOf(data) : data, this.baud);
  }

  /** Returns when the last byte is in the UART's buffer. */
  *write(data: string | Iterable<number>): Routine {
    this.post(data);
    const ms = this.wire.freeAt - this.board.timeline.now - 2 * wireMs(1, this.baud);
    if (ms > 0) yield ms;
  }

  *drain(): Routine {
    yield this.wire.freeAt - this.board.timeline.now;
  }
}

export class Machine implements Processor {
  readonly pc: Port;
  readonly bus: Port;
  private halted = false;

  constructor(
    readonly board: Board,
    main: (machine: Machine) => Routine,
  ) {
    this.pc = new Port(board, board.output, PC_BAUD);
    this.bus = new Port(board, board.toBus, rateOfDivisor(board.eeprom[Cell.BUS_DIVISOR] ?? 1));
    this.spawn(main(this));
  }

  get now(): number {
    return this.board.timeline.now;
  }

  fromPc(byte: number, baud: number): void {
    this.pc.arrive(byte, baud);
  }

  fromBus(byte: number, baud: number): void {
    this.bus.arrive(byte, baud);
  }

  halt(): void {
    this.halted = true;
  }

  /** Changes the rate of the bus port, for good. */
  setBusDivisor(divisor: number): void {
    this.board.eeprom[Cell.BUS_DIVISOR] = divisor;
    this.bus.baud = rateOfDivisor(divisor);
  }

  /** Runs `routine` beside the others, as a timer interrupt runs beside the main loop. */
  spawn(routine: Routine): void {
    const { timeline } = this.board;
    const resume = (): void => {
      if (this.halted) return;
      const { done, value: wait } = routine.next();
      if (done) return;
      if (typeof wait === 'number') {
        timeline.after(wait, resume);
        return;
      }
      const wake = (): void => {
        if (wait.on.wake !== wake) return;
        wait.on.wake = undefined;
        resume();
      };
      wait.on.wake = wake;
      if (wait.ms !== Infinity) timeline.after(wait.ms, wake);
    };
    timeline.after(0, resume);
  }

  /** Stops feeding the watchdog. */
  *reset(afterMs = 14): Routine<never> {
    yield afterMs;
    this.board.reset('watchdog');
    for (;;) yield Infinity;
  }
}
