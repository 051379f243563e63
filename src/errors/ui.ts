import { LiveError } from "../errors.ts";

export function slotFilledTwice(slot: string, components: string[]): LiveError {
  return new LiveError(
    "slot-filled-twice",
    `The slot "${slot}" takes one child and got ${components.length}: ${components.join(", ")}. Pass one, or declare the slot with many().`,
  );
}

export function slotsOfLiveComponent(): LiveError {
  return new LiveError(
    "slots-opaque",
    "slots() got JSX that was passed to a live component, which can't be looked into. Give the live component named props instead, such as header={<Header />}, or wrap that JSX in an element.",
  );
}

export function slotNamedContent(): LiveError {
  return new LiveError(
    "slot-name",
    'A slot is named "content", which is where slots() returns the remaining children. Rename the slot.',
  );
}

export function slotWithoutComponent(slot: string): LiveError {
  return new LiveError(
    "slot-component",
    `The slot "${slot}" has something other than components. Declare it as one(Component) or many(Component).`,
  );
}

export function slotsOverlap(component: string, first: string, second: string): LiveError {
  return new LiveError(
    "slots-overlap",
    `${component} is in the slots "${first}" and "${second}". Give each slot a component of its own.`,
  );
}

export function badStimulusIdentifier(name: string): LiveError {
  return new LiveError(
    "stimulus-identifier",
    `${JSON.stringify(name)} can't name a Stimulus controller. Use one identifier, as it is registered, such as "date-picker" or "admin--menu".`,
  );
}
