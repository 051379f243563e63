let last = 0;

/** Orders events in this process. A clock can't: it may be coarse, or stand still under a test's fake timers. */
export const moment = (): number => ++last;
