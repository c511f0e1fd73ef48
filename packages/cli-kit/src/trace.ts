import { textOf } from '@cm2/core/bytes';
import { type Transport, wrapTransport } from '@cm2/core/link/transport';
import { hexBytes } from '@cm2/core/numbers';

const ROW = 16;

/** `transport`, telling `log` of every byte: milliseconds since opening, > for sent or < for received, hex and text. */
export function traced(transport: Transport, log: (line: string) => void): Transport {
  const opened = transport.clock.now();
  const stamp = (): string => (transport.clock.now() - opened).toFixed(1).padStart(9);
  const show = (direction: string, bytes: Uint8Array): void => {
    for (let at = 0; at < bytes.length; at += ROW) {
      const row = bytes.subarray(at, at + ROW);
      log(`${stamp()} ${direction} ${hexBytes(row).padEnd(3 * ROW)} ${textOf(row).replace(/[^ -~]/g, '.')}`);
    }
  };
  return wrapTransport(transport, {
    setBaud(baud) {
      log(`${stamp()} = ${baud} bit/s`);
      return transport.setBaud(baud);
    },
    write(bytes) {
      show('>', bytes);
      return transport.write(bytes);
    },
    async read(timeoutMs) {
      const bytes = await transport.read(timeoutMs);
      show('<', bytes);
      return bytes;
    },
  });
}
