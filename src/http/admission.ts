import type { Values } from "../protocol.ts";
import type { Instance } from "../render/instance.ts";
import type { Opened } from "../render/snapshot.ts";
import { admit, instanceFrom } from "../render/tree.ts";
import { cameFrom } from "./answer.ts";
import type { Server } from "./server.ts";

/** Why an action on an instance that was not admitted did not run. */
export const refusalOf = ({ status }: Instance): { status: 403 | 410; message: string } =>
  status === "gone"
    ? { status: 410, message: "This has been deleted, so nothing was changed." }
    : { status: 403, message: "You are not allowed to do that." };

export function spendAction(server: Server, { pass, page }: Instance): void {
  server.rate.spend(pass.viewer ? `viewer ${pass.viewer.id}` : page.nonce);
}

/** Asks the `authorize` of the instance that offered an action, if that is another, and then its own. */
export async function admitAction(
  instance: Instance,
  action: string | undefined,
  offeredBy?: Opened,
): Promise<{ instance: Instance; props?: Values; refuser: Instance }> {
  const offerer = offeredBy && instanceFrom(instance.pass, offeredBy);
  try {
    if (offerer && !(await admit(offerer, action))) return { instance, refuser: offerer };
    return { instance, props: await admit(instance, action), refuser: instance };
  } catch (error) {
    throw cameFrom(error, { kind: "action", component: instance.name, action });
  }
}
