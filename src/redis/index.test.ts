import { expect, test } from "vitest";
import { redis } from "./index.ts";

test.each([undefined, "", "localhost:6379", "redis://", "postgres://user:secret@db/app"])(
  "refuses the URL %s",
  (url) => {
    expect(() => redis(url as string)).toThrow(
      /^redis\(url\) was given something that is not a Redis URL(?!.*secret)/,
    );
  },
);
