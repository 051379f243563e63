export { uid } from "../render/uid.ts";
export { mergeProps } from "./merge-props.ts";
export { many, one, slots } from "./slots.ts";
export { type Stimulus, stimulus } from "./stimulus.ts";
export { styles, type VariantProps } from "./styles.ts";
