import type { StreamMessage } from "../src/protocol.ts";

/** Returns a function that takes a stream's text in any pieces, and calls `onData` for each whole event. */
export function eventParser(onData: (data: string) => void): (text: string) => void {
  let rest = "";
  let data: string[] = [];
  let afterReturn = false;
  return (text) => {
    if (!text) return;
    // A CR LF may be split between two pieces.
    const lines = (afterReturn && text[0] === "\n" ? text.slice(1) : text).split(/\r\n|\n|\r/);
    afterReturn = text.endsWith("\r");
    lines[0] = rest + lines[0];
    rest = lines.pop() as string;
    for (const line of lines) {
      if (/^data(:|$)/.test(line)) data.push(line.slice(line[5] === " " ? 6 : 5));
      if (line || !data.length) continue;
      const event = data.join("\n");
      data = [];
      onData(event);
    }
  };
}

/** The same from bytes to messages. An event that is not a message is a `SyntaxError`. */
export function messageParser(onMessage: (message: StreamMessage) => void): (bytes: Uint8Array) => void {
  const decoder = new TextDecoder();
  const parse = eventParser((data) => {
    const message = JSON.parse(data);
    if (!message?.type) throw new SyntaxError("Not a message");
    onMessage(message);
  });
  return (bytes) => parse(decoder.decode(bytes, { stream: true }));
}
