// Running the text as it stands. A newer text cancels an older run, whose replies are then ignored.

import { replies } from "./server.js";
import { isCurrent, mission, state, update } from "./state.js";

let running = null;

export const cancelRun = () => running?.abort();

export async function run() {
  cancelRun();
  const { signal } = (running = new AbortController()), sent = mission();
  update({ isRunning: true, progress: null, inputs: {} });
  for await (const reply of replies("run", { ...sent, baseline: state.baseline?.values }, signal)) {
    if (signal.aborted) return;
    if (reply.result) {
      const result = { ...reply.result, ...sent, baseline: state.baseline };
      update({ ...reply, result, problems: [], isRunning: false, baseline: state.baseline ?? result });
    } else if ("views" in reply) update({ views: { packed: reply.views, text: sent.text } });
    else update(reply.problems ? { ...reply, isRunning: false } : reply);
  }
}

export function pinBaseline() {
  if (isCurrent()) update({ baseline: state.result });
}
