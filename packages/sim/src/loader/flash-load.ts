import { sameBytes, sumOf } from '@cm2/core/bytes';
import { ERASED, FLASH_PAGE, FLASH_SIZE } from '@cm2/core/flash/map';
import { hexDigits } from '@cm2/core/numbers';
import type { Machine, Routine } from '../board/machine';

const END_OF_DATA_MS = 111;
const PAGE_WRITE_MS = 9.3;
const PAGE_TRIES = 10;

/** The boot loader's LOAD and VERIFY. */
export class FlashLoad {
  /** Never cleared, so a short last page is filled out with bytes of the page before. */
  private readonly buffer = new Uint8Array(FLASH_PAGE).fill(ERASED);
  private size = 0;
  private lastByte = 0;
  /** Of all bytes but the last, which the loader takes for the sender's sum. It is written to flash all the same. */
  private sum = 0;

  constructor(private readonly machine: Machine) {}

  *receive(address: number): Routine {
    const { pc } = this.machine;
    yield* pc.write(`\r\n Write Address : ${hexDigits(address, 8)}\r\n Ready..`);
    this.size = this.sum = this.lastByte = 0;
    let rewrites = 0;
    for (let byte: number | undefined = yield* pc.key(); byte !== undefined; byte = yield* pc.read(END_OF_DATA_MS)) {
      this.sum += this.lastByte;
      this.lastByte = this.buffer[this.size++ % FLASH_PAGE] = byte;
      if (this.size % FLASH_PAGE === 0) rewrites += yield* this.writePage(address);
    }
    if (this.size % FLASH_PAGE !== 0) yield* this.writePage(address);
    yield 90;
    const [computed, received] = [hexDigits(this.sum & 0xff, 2), hexDigits(this.lastByte, 2)];
    yield* pc.write(`${computed === received ? 'Success' : 'Error'}\r\n Rewriting:0X${hexDigits(rewrites, 4)}`);
    yield* pc.write(`\r\n Size:0X${hexDigits(this.size, 8)}  Checksum:${computed}-${received}`);
    yield 100;
  }

  /** Sums flash from address 0, wherever the load went. */
  *verify(): Routine {
    const inFlash = sumOf(this.machine.board.flash.subarray(0, Math.max(0, this.size - 1)));
    const sums = [hexDigits(this.lastByte, 2), hexDigits(inFlash, 8), hexDigits(this.sum, 8)].join('-');
    yield* this.machine.pc.write(`\r\n Program Length : 0x${hexDigits(this.size, 8)}\r\n Verified Checksum : ${sums}`);
  }

  /** The page is the one that the latest byte falls in, which misplaces an unaligned load. Gives the failed tries. */
  private *writePage(start: number): Routine<number> {
    const { board } = this.machine;
    const latest = start + this.size - 1;
    const page = (latest - (latest % FLASH_PAGE)) % FLASH_SIZE;
    for (let failed = 0; failed < PAGE_TRIES; failed++) {
      board.writePage(page, this.buffer);
      yield PAGE_WRITE_MS;
      if (latest < FLASH_SIZE && sameBytes(board.flash.subarray(page, page + FLASH_PAGE), this.buffer)) return failed;
    }
    return PAGE_TRIES;
  }
}
