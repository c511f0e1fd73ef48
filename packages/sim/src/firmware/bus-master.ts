import { fromLittleEndian, toLittleEndian } from '@cm2/core/bytes';
import { BROADCAST_ID, Instruction } from '@cm2/core/dynamixel/packet';
import { protocol1 } from '@cm2/core/dynamixel/protocol1';
import { wireMs } from '@cm2/core/link/transport';
import type { Machine, Routine } from '../board/machine';

/** How long the firmware waits for each byte of a reply, beyond the byte's own time. */
const BYTE_TIMEOUT_MS = 2.7;
/** A status packet with no data. */
export const STATUS_BYTES = 6;

export interface Exchange {
  sent: Uint8Array;
  /** Whatever came back, sound or not. */
  heard: number[];
  /** The data of a sound reply from the device that was asked. */
  data?: Uint8Array;
}

/** The firmware's side of the servo bus. */
export class BusMaster {
  /** True while a reply is awaited, during which the motion player must keep off the line. */
  busy = false;

  constructor(private readonly machine: Machine) {}

  /** Sends bytes and gathers up to `replyBytes` in return. */
  *raw(bytes: Iterable<number>, replyBytes: number, patienceMs = BYTE_TIMEOUT_MS): Routine<number[]> {
    const { bus } = this.machine;
    this.busy = true;
    yield* bus.drain();
    bus.flush();
    bus.post(bytes);
    yield* bus.drain();
    const heard: number[] = [];
    while (heard.length < replyBytes) {
      const byte = yield* bus.read(patienceMs + wireMs(1, bus.baud));
      if (byte === undefined) break;
      heard.push(byte);
    }
    this.busy = false;
    return heard;
  }

  *exchange(id: number, code: number, params: Iterable<number>, tries = 2): Routine<Exchange> {
    const packet = { id, code, params: Uint8Array.from(params) };
    const sent = protocol1.encode(packet);
    const replyBytes =
      id === BROADCAST_ID ? 0 : STATUS_BYTES + (code === Instruction.READ ? (packet.params[1] ?? 0) : 0);
    for (let tried = 1; ; tried++) {
      const heard = yield* this.raw(sent, replyBytes);
      const [frame] = protocol1.framer().push(Uint8Array.from(heard));
      const data =
        frame?.type === 'packet' && frame.packet.id === id && heard.length === replyBytes
          ? frame.packet.params
          : undefined;
      if (data || replyBytes === 0 || tried === tries) return { sent, heard, data };
    }
  }

  *ping(id: number): Routine<boolean> {
    return (yield* this.exchange(id, Instruction.PING, [])).data !== undefined;
  }

  *read(id: number, address: number, size: number): Routine<number | undefined> {
    const { data } = yield* this.exchange(id, Instruction.READ, [address, size]);
    return data && fromLittleEndian(data);
  }

  /** Says whether the write was answered, or needed no answer. */
  *write(id: number, address: number, size: number, value: number): Routine<boolean> {
    const { data } = yield* this.exchange(id, Instruction.WRITE, [address, ...toLittleEndian(value, size)]);
    return data !== undefined || id === BROADCAST_ID;
  }
}
