import type { Benchmark } from "../support/measure.ts";
import { dropStreams } from "./drop.ts";
import { restartUnderViewers } from "./restart.ts";

const streams: Benchmark = async () => ({ ...(await dropStreams()), ...(await restartUnderViewers()) });

export default streams;
