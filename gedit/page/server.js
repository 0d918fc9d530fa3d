// Calls to the server.

export const CONFLICT = 409;
export const NO_LONGER_KEPT = 410;
export const UNPROCESSABLE = 422;

export class Refusal extends Error {
  /** @param {number} status @param {string} message */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/**
 * @template {keyof Answers} K
 * @param {K} name @param {object} [fields] @param {AbortSignal} [signal]
 * @returns {Promise<Answers[K]>}
 */
export async function call(name, fields, signal) {
  // Half a surrogate pair has no UTF-8, so it goes as a replacement character of the same length.
  const body = JSON.stringify({ call: name, ...fields }, (_, value) =>
    typeof value === "string" ? value.replace(/\p{Surrogate}/gu, "\ufffd") : value,
  );
  const headers = { "X-Token": location.hash.slice(1) };
  const response = await fetch("/api", { method: "POST", headers, body, signal }).catch((error) => {
    throw signal?.aborted ? error : new Error("gedit does not answer; download your work to keep it");
  });
  const answer = await response.json();
  if (!response.ok) throw new Refusal(response.status, answer.error);
  return answer;
}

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
