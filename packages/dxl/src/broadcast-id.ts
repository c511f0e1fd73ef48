// Gives an ID to whatever is listening: the way back for a servo whose own ID is beyond any scan.
import type { Bus, Sighting } from '@cm2/core/dynamixel/bus';
import { GarbledError } from '@cm2/core/dynamixel/bus-errors';
import { BROADCAST_ID } from '@cm2/core/dynamixel/packet';
import { Address } from '@cm2/core/dynamixel/register';
import { DeviceError, InputError } from '@cm2/core/errors';
import { formatList } from '@cm2/core/numbers';
import { checkNewId } from './plan/check';
import { withTables } from './servo';

/** Refuses if more than one servo would get the ID. */
export async function checkBroadcastId(bus: Bus, id: number): Promise<void> {
  const found = await withTables(bus, await bus.scan());
  if (found.length > 1) {
    const message = `a broadcast would give ID ${id} to all of IDs ${formatList(found.map((servo) => servo.id))}`;
    throw new InputError(message, 'Leave only one servo connected, or name its ID.');
  }
  for (const servo of found) {
    if (servo.state === 'garbled') throw new GarbledError(servo.id);
    checkNewId(servo, id);
  }
}

export async function broadcastId(bus: Bus, id: number): Promise<Sighting> {
  await bus.write(BROADCAST_ID, Address.ID, Uint8Array.of(id));
  const found = await bus.identify(id);
  if (found?.state === 'garbled') throw new GarbledError(id);
  if (found) return found;
  throw new DeviceError(
    `no servo took ID ${id} at ${bus.baud} bit/s`,
    'It may be at another rate: try `dxl search --all`.',
  );
}
