/** An array of integers, zero at first, that takes memory only where it is written. */

const PAGE_BITS = 9;
const PAGE_SIZE = 1 << PAGE_BITS;

export class PagedArray {
  private readonly pages: (Int32Array | Uint8Array | undefined)[];

  constructor(
    expectedLength: number,
    private readonly Page: Int32ArrayConstructor | Uint8ArrayConstructor,
  ) {
    this.pages = new Array<undefined>((expectedLength >> PAGE_BITS) + 1).fill(undefined);
  }

  get(index: number): number {
    const page = this.pages[index >> PAGE_BITS];
    return page === undefined ? 0 : page[index & (PAGE_SIZE - 1)];
  }

  set(index: number, value: number): void {
    (this.pages[index >> PAGE_BITS] ??= new this.Page(PAGE_SIZE))[index & (PAGE_SIZE - 1)] = value;
  }
}
