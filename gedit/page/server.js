// Calls to the server.

export const CONFLICT = 409;
export const NO_LONGER_KEPT = 410;
export const UNPROCESSABLE = 422;

class Refusal extends Error {
  /** @param {number} status @param {string} message */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** @param {unknown} error @param {number} status @returns {error is Error} */
export const isRefusal = (error, status) => error instanceof Refusal && error.status === status;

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
