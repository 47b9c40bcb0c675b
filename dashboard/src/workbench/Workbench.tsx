import { BellPlus, Layers, Play, Square } from "lucide-preact";
import type { VNode } from "preact";
import { get } from "../service/http";
import { Button, Failure, Select } from "../ui/controls";
import { openDialog } from "../ui/Dialog";
import { useLoaded } from "../ui/useLoaded";
import type { Explanation } from "./ask";
import { dialectOf, DIALECTS, inDialect } from "./dialect";
import { Editor } from "./Editor";
import { Results } from "./Results";
import { Rules } from "./Rules";
import { LayerForm, RuleForm } from "./saving";
import { explainQuery, explanation, fault, queryText, result, running, runQuery, tab } from "./session";
import { loadVocabulary } from "./vocabulary";

export function Workbench(): VNode {
  useLoaded(loadVocabulary);
  return (
    <>
      <div class="toolbar">
        {running.value ? (
          <Button label="Cancel" icon={Square} look="danger" onClick={() => running.value?.abort()} />
        ) : (
          <Button label="Run" icon={Play} look="primary" hint="Ctrl+Enter" onClick={runQuery} />
        )}
        <Examples />
        <Select
          label="Dialect"
          bare
          value={dialectOf(queryText.value)}
          options={[...DIALECTS]}
          onChange={(dialect) => (queryText.value = inDialect(queryText.value, dialect))}
        />
        <Button label="Save as layer" icon={Layers} onClick={() => openDialog("Save as a map layer", <LayerForm />)} />
        <Button label="Save as rule" icon={BellPlus} onClick={() => openDialog("Save as a rule", <RuleForm />)} />
      </div>
      <div class="workbench">
        <Editor />
        <div class="output">
          <div class="tabs" role="group" aria-label="Output">
            <Button
              label="Results"
              look="quiet"
              pressed={tab.value === "results"}
              onClick={() => (tab.value = "results")}
            />
            <Button label="SQL" look="quiet" pressed={tab.value === "sql"} onClick={explainQuery} />
            <Button label="Rules" look="quiet" pressed={tab.value === "rules"} onClick={() => (tab.value = "rules")} />
          </div>
          {tab.value === "rules" ? <Rules /> : <Output />}
        </div>
      </div>
    </>
  );
}

function Examples(): VNode {
  const { examples = [] } =
    useLoaded((signal) =>
      get<{ examples: { name: string; title: string; query: string }[] }>("api/examples", {}, signal),
    ).value ?? {};
  return (
    <Select
      label="Example questions"
      bare
      value={examples.find(({ query }) => query === queryText.value)?.name ?? ""}
      options={[["", "Example questions …"], ...examples.map(({ name, title }) => [name, title] as const)]}
      onChange={(chosen) => (queryText.value = examples.find(({ name }) => name === chosen)?.query ?? queryText.value)}
    />
  );
}

function Output(): VNode {
  const content =
    tab.value === "sql"
      ? explanation.value && <Sql {...explanation.value} />
      : result.value && <Results {...result.value} />;
  return (
    <>
      <Failure text={fault.value?.refusal.message} />
      {tab.value === "sql" && explanation.value && explanation.value.query !== queryText.value && (
        <div class="note line">
          <p>The query has changed since.</p>
          <Button label="Show its SQL" onClick={explainQuery} />
        </div>
      )}
      {running.value && <div class="progress" role="progressbar" aria-label="The query is running" />}
      {content ??
        (!fault.value && !running.value && (
          <p class="empty">
            Run the query with <kbd>Ctrl</kbd> <kbd>Enter</kbd>. <kbd>Ctrl</kbd> <kbd>Space</kbd> completes a term.
          </p>
        ))}
    </>
  );
}

function Sql({ statements, steps = [], notes = [] }: Explanation): VNode {
  return (
    <section class="scroll stack" tabIndex={0} aria-label="Generated SQL">
      {notes.map((note) => (
        <p key={note} class="note">
          {note}
        </p>
      ))}
      {steps.length > 0 && <pre>{steps.join("\n")}</pre>}
      {statements.map(({ sql, plan }, index) => (
        <div key={index} class="stack tight">
          <pre>{sql}</pre>
          <details>
            <summary>PostgreSQL's plan</summary>
            <pre>{plan}</pre>
          </details>
        </div>
      ))}
      {statements.length === 0 && <p class="hint">This query needs no SQL.</p>}
    </section>
  );
}
