export interface BusListener {
  message(text: string): void;
  /** The connection was down and is up again: messages may have been lost. */
  gap(): void;
  error(error: unknown): void;
}

/** Carries text of any reasonable size to every server, the sender included, in each sender's order. */
export interface Bus {
  /** Rejects, in bounded time, when the text could not be handed over. */
  publish(text: string): Promise<void>;
  listen(listener: BusListener): void;
  /** Safe to call twice. */
  close(): Promise<void>;
}
