import { Checkboxes, Radios, Select } from "./choosers.tsx";
import { DateSelect } from "./date-select.tsx";
import { Each } from "./each.tsx";
import { Field, FieldError, Hint, Label } from "./field.tsx";
import { Errors, Form, Submit } from "./form.tsx";
import { Checkbox, File, Input, Textarea } from "./inputs.tsx";

/**
 * The built-in parts, to wrap in your own.
 *
 * ```tsx
 * createForm({ components: { Input: (props) => <parts.Input class="input" {...props} /> } });
 * ```
 */
export const parts = {
  Form,
  Submit,
  Errors,
  Field,
  Label,
  Hint,
  Error: FieldError,
  Input,
  Textarea,
  Checkbox,
  File,
  DateSelect,
  Select,
  Radios,
  Checkboxes,
  Each,
};
