/** An error raised by the library. `status` is set when the cause is a request, not the app's code. */
export class LiveError extends Error {
  override name = "LiveError";

  constructor(
    readonly code: string,
    message: string,
    readonly status?: number,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }
}
