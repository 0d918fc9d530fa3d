// Work that is asked for more often than it can be done.

/** Runs a job one at a time. Requests made meanwhile become one more run, so work never piles up. */
export class Job {
  /** @type {AbortController | null} */
  #running = null;
  #isWanted = false;
  #work;

  /** @param {(signal: AbortSignal) => Promise<void>} work */
  constructor(work) {
    this.#work = work;
  }

  /** Whether the run in progress has been overtaken by a request. */
  get isStale() {
    return this.#isWanted;
  }

  async request() {
    this.#isWanted = true;
    while (this.#isWanted && !this.#running) {
      this.#isWanted = false;
      const { signal } = (this.#running = new AbortController());
      await this.#work(signal).catch((error) => signal.aborted || reportError(error));
      this.#running = null;
    }
  }

  /** Returns whether there was something to stop. */
  stop() {
    this.#isWanted = false;
    this.#running?.abort();
    return this.#running !== null;
  }
}
