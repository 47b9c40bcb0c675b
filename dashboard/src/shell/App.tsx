import { BookOpen, Keyboard, LogOut, Moon, Sun, Upload, X } from "lucide-preact";
import type { VNode } from "preact";
import { useEffect } from "preact/hooks";
import { AlertCard } from "../alerts/AlertCard";
import { closeMap, openedMap } from "../maps/saved";
import { may, session, signOut, userName } from "../service/session";
import { Button, Facts } from "../ui/controls";
import { Dialog } from "../ui/Dialog";
import logo from "../ui/logo.svg";
import { notifyFailure } from "../ui/notices";
import { isDark, toggleTheme } from "../ui/theme";
import { Search } from "../vessels/Search";
import { VesselCard } from "../vessels/VesselCard";
import { ZoneCard } from "../zones/ZoneCard";
import { ChartArea } from "./ChartArea";
import { Inspector } from "./Inspector";
import { inspected } from "./navigation";
import { Panel, Rail } from "./Panel";
import { handleShortcut, showShortcuts } from "./shortcuts";
import { StatusStrip, TroubleBanner } from "./StatusStrip";
import { chooseFiles } from "./upload";
import { DropTarget } from "./Welcome";

export function App(): VNode {
  useEffect(() => {
    addEventListener("keydown", handleShortcut);
    return () => removeEventListener("keydown", handleShortcut);
  }, []);
  return (
    <div class="shell">
      <TopBar />
      <TroubleBanner />
      <Rail />
      <Panel />
      <ChartArea />
      <Card />
      <StatusStrip />
      <Dialog />
      <DropTarget />
    </div>
  );
}

function TopBar(): VNode {
  return (
    <header class="topbar">
      <img src={logo} alt="" width={26} height={26} />
      <h1>Pelorus</h1>
      <Search />
      <div class="map-title">
        <span class="clipped">{openedMap.value?.title}</span>
        {openedMap.value && <Button label="Close this map" icon={X} look="icon" onClick={closeMap} />}
      </div>
      {may("feeder") && <Button label="Load a file" icon={Upload} look="quiet" onClick={chooseFiles} />}
      <a class="button quiet" href="docs" target="_blank">
        <BookOpen size={16} aria-hidden />
        API
      </a>
      <Button label="Keyboard shortcuts" icon={Keyboard} look="icon" onClick={showShortcuts} />
      <Button
        label={isDark.value ? "Light theme" : "Dark theme"}
        icon={isDark.value ? Sun : Moon}
        look="icon"
        onClick={toggleTheme}
      />
      {session.value.login && (
        <Button
          label={`Sign out ${userName()}`}
          icon={LogOut}
          look="icon"
          onClick={() => void signOut().catch(notifyFailure)}
        />
      )}
    </header>
  );
}

function Card(): VNode | null {
  const subject = inspected.value;
  switch (subject?.kind) {
    case undefined:
      return null;
    case "vessel":
      return <VesselCard key={subject.mmsi} mmsi={subject.mmsi} />;
    case "alert":
      return <AlertCard key={subject.alert.id} alert={subject.alert} />;
    case "zone":
      return <ZoneCard key={subject.id} id={subject.id} />;
    case "feature": {
      const text = (value: unknown): string =>
        typeof value === "string" ? value : value == null ? "" : JSON.stringify(value);
      return (
        <Inspector title={subject.title} subtitle={subject.source}>
          <section>
            <Facts facts={Object.entries(subject.properties).map(([name, value]) => [name, text(value)])} />
          </section>
        </Inspector>
      );
    }
  }
}
