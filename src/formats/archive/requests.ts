// Which request a response answers. WARC-Concurrent-To says so, in either record. Where a writer leaves that out, two
// neighbouring records of one URL are taken as a pair, in either order. The merge then drops the answers to all
// methods but GET.
import type { RecordIds } from '../sink.js';

interface ExchangeRecord extends RecordIds {
  url: string | undefined;
  date: number | undefined;
}

/** A request that is stored after its response may be dated this much later. */
const LATE_REQUEST_MILLISECONDS = 1000;

export const isOtherMethod = (method: string | undefined): boolean => !!method && method.toUpperCase() !== 'GET';

export const methodOf = (block: Buffer): string | undefined =>
  /^\s*([a-z-]{3,16}) +\S/i.exec(block.toString('latin1', 0, 32))?.[1];

export class RequestPairing {
  private unpaired: ExchangeRecord | undefined;
  private isUnpairedRequest = false;

  /** Give it each request and response in turn. It fills in `concurrentTo` for the second of a pair. */
  add(record: ExchangeRecord, isRequest: boolean): void {
    const { unpaired } = this;
    const isLate = isRequest && (record.date ?? 0) > (unpaired?.date ?? 0) + LATE_REQUEST_MILLISECONDS;
    const isPair = unpaired !== undefined && this.isUnpairedRequest !== isRequest && unpaired.url === record.url;
    if (isPair && !isLate) record.concurrentTo ??= unpaired.id;
    this.unpaired = record.concurrentTo === undefined ? record : undefined;
    this.isUnpairedRequest = isRequest;
  }
}
