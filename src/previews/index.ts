export { previews } from "./previews.tsx";
