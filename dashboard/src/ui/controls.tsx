import { useSignal, type ReadonlySignal } from "@preact/signals";
import type { LucideIcon } from "lucide-preact";
import type { ComponentChildren, InputHTMLAttributes, VNode } from "preact";
import { useEffect, useId, useRef } from "preact/hooks";
import { messageOf } from "../service/http";

interface ButtonProps {
  label: string;
  icon?: LucideIcon;
  /** `icon` shows the label only as a tooltip. */
  look?: "primary" | "danger" | "quiet" | "icon";
  /** Without it, the button submits its form. */
  onClick?: () => void;
  pressed?: boolean;
  hint?: string;
}

export function Button({ label, icon: Icon, look, onClick, pressed, hint }: ButtonProps): VNode {
  return (
    <button
      type={onClick ? "button" : "submit"}
      class={`button ${look ?? ""}`}
      onClick={onClick}
      aria-pressed={pressed}
      aria-label={look === "icon" ? label : undefined}
      title={hint ?? (look === "icon" ? label : undefined)}
    >
      {Icon && <Icon size={16} aria-hidden />}
      {look !== "icon" && label}
    </button>
  );
}

interface FieldProps<T = string> {
  label: string;
  value: T;
  onChange: (value: T) => void;
}

type InputProps = Pick<
  InputHTMLAttributes,
  "placeholder" | "required" | "min" | "max" | "step" | "maxLength" | "pattern" | "autofocus"
> & { type?: "number" | "datetime-local" | "password"; rows?: number; hint?: string };

/** With `rows` it has several lines. */
export function Field({ label, value, onChange, hint, rows, autofocus, ...rest }: FieldProps & InputProps): VNode {
  const id = useId();
  useEffect(() => {
    if (autofocus) document.getElementById(id)?.focus();
  }, []);
  const shared = {
    id,
    value,
    "aria-describedby": hint && `${id}-hint`,
    onInput: (event: { currentTarget: { value: string } }) => onChange(event.currentTarget.value),
  };
  return (
    <div class="field">
      <label for={id}>{label}</label>
      {rows ? (
        <textarea {...shared} rows={rows} required={rest.required} placeholder={rest.placeholder} />
      ) : (
        <input {...shared} {...rest} autocomplete="off" />
      )}
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

type SelectProps = FieldProps & { options: (readonly [value: string, text: string])[]; bare?: boolean };

/** A `bare` one shows no label. */
export function Select({ label, value, onChange, options, bare }: SelectProps): VNode {
  const id = useId();
  return (
    <div class="field">
      <label for={id} class={bare ? "unseen" : undefined}>
        {label}
      </label>
      <select id={id} value={value} onChange={(event) => onChange(event.currentTarget.value)}>
        {options.map(([option, text]) => (
          <option key={option} value={option}>
            {text}
          </option>
        ))}
      </select>
    </div>
  );
}

export function Check({
  label,
  value,
  onChange,
  children,
}: FieldProps<boolean> & { children?: ComponentChildren }): VNode {
  return (
    <label class="check">
      <input type="checkbox" checked={value} onChange={(event) => onChange(event.currentTarget.checked)} />
      {children}
      <span>{label}</span>
    </label>
  );
}

/** Leaves out those without a value. */
export function Facts({ facts }: { facts: (readonly [name: string, value: ComponentChildren])[] }): VNode {
  return (
    <dl class="facts">
      {facts
        .filter(([, value]) => value != null && value !== "" && value !== false)
        .map(([name, value]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}

export function Failure({ text }: { text: string | undefined }): VNode | null {
  return text ? (
    <p class="failure" role="alert">
      {text}
    </p>
  ) : null;
}

/** A form that waits for its action and shows why that failed, keeping what was typed. */
export function Form({ action, children }: { action: () => Promise<void>; children: ComponentChildren }): VNode {
  const failure = useSignal("");
  const busy = useSignal(false);
  const form = useRef<HTMLFormElement>(null);
  useEffect(() => {
    if (failure.value) form.current?.lastElementChild?.scrollIntoView({ block: "nearest" });
  }, [failure.value]);
  const submit = (event: Event): void => {
    event.preventDefault();
    if (busy.value) return;
    busy.value = true;
    failure.value = "";
    action()
      .catch((cause: unknown) => (failure.value = messageOf(cause)))
      .finally(() => (busy.value = false));
  };
  return (
    <form ref={form} class="stack" onSubmit={submit} aria-busy={busy.value}>
      {children}
      <Failure text={failure.value} />
    </form>
  );
}

interface Pages {
  size: ReadonlySignal<number>;
  more: (total: number) => VNode | null;
}

/** Shows a long list a page at a time. */
export function usePages(step: number): Pages {
  const size = useSignal(step);
  const more = (total: number): VNode | null =>
    total > size.value ? (
      <div class="more">
        <Button label="Show more" look="quiet" onClick={() => (size.value += step)} />
      </div>
    ) : null;
  return { size, more };
}

export function toggled<T>(list: readonly T[], item: T): T[] {
  return list.includes(item) ? list.filter((other) => other !== item) : [...list, item];
}
