// Many requests in flight at once. Only the wire has to be clear before the next one, not the host's read, so
// requests leave a slot apart and replies are matched by ID whenever the adapter hands them over.
import { throwIfInterrupted } from '../errors';
import type { Supervision } from '../progress';
import type { Heard, Line } from './line';
import type { Packet } from './packet';
import type { Request } from './route';

/** With no device known to answer, only time can show that the last request is over. */
const SILENT_TAIL_MS = 80;
const WITNESS_MS = 400;
/** A device that takes a damaged length byte for true swallows up to 259 bytes: this many pings. */
const SWALLOWED_REQUESTS = 44;

export interface Sweep {
  replies: Map<number, Packet>;
  /** Unanswered requests whose silence proves nothing, because something was damaged near them. */
  doubtful: Request[];
  /** The IDs that damaged replies seemed to come from. */
  suspects: Set<number>;
}

/** `marginMs` is added to every slot, for adapters and systems that bunch writes. */
export async function sweep(
  line: Line,
  requests: readonly Request[],
  marginMs: number,
  { onProgress, signal }: Supervision,
): Promise<Sweep> {
  const { clock } = line;
  const tally = new Tally(requests);
  await line.begin();
  for (const request of requests) {
    throwIfInterrupted(signal);
    onProgress?.({
      type: 'count',
      text: `Scanning at ${line.transport.baud} bit/s`,
      done: tally.sent,
      total: requests.length,
    });
    await line.send(request.packet);
    tally.sent++;
    // Counted from now, not on a grid: making up for a late request would crowd the next one.
    const slotEnd = clock.now() + line.busyMs(request) + marginMs;
    tally.note(await line.hear(0));
    await clock.sleep(slotEnd - clock.now());
  }

  // Replies come in order. So once a device that has answered answers again, nothing is still on its way,
  // however slow the adapter or busy the computer.
  const witness = tally.complete ? undefined : requests.find(({ packet }) => tally.replies.has(packet.id));
  if (witness) await line.send(witness.packet);
  const deadline = clock.now() + line.latencyMs + (witness ? WITNESS_MS : SILENT_TAIL_MS);
  while (!(witness ? tally.repeated : tally.complete) && clock.now() < deadline) {
    tally.note(await line.hear(deadline - clock.now()));
  }
  tally.note(line.flush());
  return { replies: tally.replies, doubtful: tally.doubtful(), suspects: tally.suspects };
}

class Tally {
  readonly replies = new Map<number, Packet>();
  readonly suspects = new Set<number>();
  sent = 0;
  repeated = false;
  private readonly indexOf: Map<number, number>;
  private lastAnswered = -1;
  private readonly damaged: { from: number; to: number }[] = [];

  constructor(private readonly requests: readonly Request[]) {
    this.indexOf = new Map(requests.map(({ packet }, index) => [packet.id, index]));
  }

  get complete(): boolean {
    return this.replies.size === this.requests.length;
  }

  note(news: Heard[]): void {
    for (const heard of news) {
      const { packet } = heard;
      if (!packet) {
        if (heard.suspect !== undefined) this.suspects.add(heard.suspect);
        this.damaged.push({ from: this.lastAnswered + 1, to: this.sent + SWALLOWED_REQUESTS });
        continue;
      }
      const index = this.indexOf.get(packet.id) ?? -1;
      if (packet.params.length !== this.requests[index]?.replyLength) continue;
      this.repeated ||= this.replies.has(packet.id);
      this.replies.set(packet.id, packet);
      this.lastAnswered = index;
    }
  }

  doubtful(): Request[] {
    return this.requests.filter(
      ({ packet }, index) =>
        !this.replies.has(packet.id) && this.damaged.some(({ from, to }) => from <= index && index < to),
    );
  }
}
