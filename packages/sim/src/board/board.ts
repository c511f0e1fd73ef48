import { rateOfDivisor } from '@cm2/core/dynamixel/baud';
import { EEPROM_SIZE, ERASED, FLASH_PAGE, REGIONS } from '@cm2/core/flash/map';
import type { ServoBus } from '../servos/bus';
import type { Timeline } from '../timeline';
import { type ByteSink, Wire } from '../wire';

/** 16 MHz / 8 / 35 */
export const PC_BAUD = rateOfDivisor(34);

/** The EEPROM cells that the boot loader and the firmware give a meaning. */
export const Cell = { BUS_DIVISOR: 0, SELECTED_MODE: 0xff3, BOOT: 0xfff } as const;
export const BOOT_TO_APPLICATION = 0x11;

/** Whatever is executing on the board: our model of the stock software, or an emulated ATmega128. */
export interface Processor {
  fromPc: ByteSink;
  fromBus: ByteSink;
  /** It must do nothing more after this. */
  halt(): void;
}

/** What the board is busy with. `custom` is anything that the model does not run itself. */
export const ACTIVITIES = ['loader', 'standby', 'manage', 'toss', 'program', 'play', 'custom'] as const;
export type Activity = (typeof ACTIVITIES)[number];

/** What a person watching the robot would notice. */
export type BoardEvent =
  | { type: 'program-started' }
  | { type: 'aux-led'; on: boolean }
  | { type: 'motion-page'; page: number }
  /** Something was used that the virtual robot does not imitate. */
  | { type: 'not-modelled'; what: string };

/** The controller's hardware: memories, buttons, LED and two serial ports, around whichever Processor runs. */
export class Board {
  readonly eeprom = new Uint8Array(EEPROM_SIZE).fill(ERASED);
  /** Towards the PC. */
  readonly output: Wire;
  readonly toBus: Wire;
  /** The buttons held down, as the bits of the button item. */
  buttons = 0;
  auxLed = false;
  activity: Activity = 'standby';
  /** A flash byte whose lowest bit is stuck at 0. */
  badCell?: number;
  /** Hears the remote-control values that the ZIG-100 receives. Set by the running program's firmware. */
  onRadio?: (value: number) => void;
  readonly listeners: ((event: BoardEvent) => void)[] = [];
  private processor?: Processor;

  constructor(
    readonly timeline: Timeline,
    readonly name: 'cm2' | 'cm5',
    readonly flash: Uint8Array,
    private readonly bus: ServoBus,
    /** Gives the processor that runs from the reset vector. */
    private readonly boot: (board: Board) => Processor,
  ) {
    this.output = new Wire(timeline);
    this.toBus = new Wire(timeline, bus.receive);
    this.eeprom[Cell.BUS_DIVISOR] = 1;
    this.eeprom[Cell.SELECTED_MODE] = 0;
    this.eeprom[Cell.BOOT] = BOOT_TO_APPLICATION;
  }

  /** A byte from the PC. */
  readonly receive: ByteSink = (byte, baud) => this.processor?.fromPc(byte, baud);

  get running(): boolean {
    return this.processor !== undefined;
  }

  /** Hands the board to another processor. */
  run(start: (board: Board) => Processor): void {
    this.processor?.halt();
    this.onRadio = undefined;
    this.bus.output.sink = (byte, baud) => this.processor?.fromBus(byte, baud);
    this.processor = start(this);
  }

  /** The MODE button, the watchdog, or power coming on. */
  reset(): void {
    this.output.cut();
    this.toBus.cut();
    this.setAuxLed(false);
    this.run(this.boot);
  }

  /** Holds buttons down for a while. */
  press(buttons: number, ms = 100): void {
    this.buttons |= buttons;
    this.timeline.after(ms, () => (this.buttons &= ~buttons));
  }

  setAuxLed(on: boolean): void {
    if (on !== this.auxLed) this.emit({ type: 'aux-led', on });
    this.auxLed = on;
  }

  /** Erases and writes the page at `address`. Lock bits are taken to protect the boot loader. */
  writePage(address: number, data: Uint8Array): void {
    if (address < REGIONS.loader.start) this.flash.set(data.subarray(0, FLASH_PAGE), address);
    const { badCell = -1 } = this;
    if (badCell >= address && badCell < address + FLASH_PAGE) this.flash[badCell] = (this.flash[badCell] ?? 0) & 0xfe;
  }

  emit(event: BoardEvent): void {
    for (const listener of this.listeners) listener(event);
  }
}
