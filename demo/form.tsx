import { createForm, type FormPartProps } from "hono-live/forms";
import { Button } from "./ui/index.ts";

/** The app's own `form`. Its other parts get their look from `[data-part]` in app.css. */
export const form = createForm({
  components: {
    Submit: ({ children }: FormPartProps<"Submit">) => (
      <Button type="submit" variant="primary">
        {children}
      </Button>
    ),
  },
});
