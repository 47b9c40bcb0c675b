import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { session, signIn, userName } from "../service/session";
import { Button, Failure, Field, Form } from "../ui/controls";
import logo from "../ui/logo.svg";

export function Login(): VNode {
  const token = useSignal("");
  return (
    <main class="login">
      <div class="floating stack">
        <header class="line">
          <h1>Sign in to Pelorus</h1>
          <img src={logo} alt="" width={32} height={32} />
        </header>
        <Failure text={session.value.name && `${userName()} does not have the role viewer. Use another token.`} />
        <Form action={() => signIn(token.value.trim())}>
          <Field
            label="Token"
            type="password"
            required
            autofocus
            hint="From your administrator, or from your identity provider."
            value={token.value}
            onChange={(text) => (token.value = text)}
          />
          <Button label="Sign in" look="primary" />
        </Form>
      </div>
    </main>
  );
}
