import { render } from "preact";
import "@fontsource-variable/inter/wght.css";
import "ol/ol.css";
import "./styles/base.css";
import "./styles/controls.css";
import "./styles/shell.css";
import "./styles/chart.css";
import "./styles/panels.css";
import "./styles/workbench.css";
import { showAlertsOnChart } from "./alerts/layer";
import { followAlerts } from "./alerts/log";
import { showCoast } from "./layers/coast";
import { showDensity } from "./layers/density";
import { showDetections } from "./layers/detections";
import { showGrids } from "./layers/grids";
import { showImportedLayers } from "./layers/imported";
import { showPorts } from "./layers/ports";
import { showQueryLayers } from "./layers/queries";
import { showTiles } from "./layers/tiles";
import { may, openSession } from "./service/session";
import { followStatus } from "./service/status";
import { followStream } from "./service/stream";
import { App } from "./shell/App";
import { chooseFirstView } from "./shell/arrival";
import { Login } from "./shell/Login";
import { followPointer } from "./shell/pointer";
import { followHistory } from "./time/history";
import { runClock } from "./time/playback";
import { followFleet } from "./vessels/fleet";
import { showVessels } from "./vessels/layer";
import { showTrack } from "./vessels/track";
import { followSeaState } from "./zones/seaState";
import { showSketch } from "./zones/sketch";
import { showZones } from "./zones/zones";

const root = document.getElementById("app") ?? document.body;

void openSession().then(() => (may("viewer") ? start() : render(<Login />, root)));

function start(): void {
  render(<App />, root);

  // From the bottom of the chart to its top.
  showCoast();
  showTiles();
  showGrids();
  showImportedLayers();
  showDensity();
  showPorts();
  showZones();
  showDetections();
  showTrack();
  showVessels();
  showQueryLayers();
  showAlertsOnChart();
  showSketch();

  followStatus();
  followFleet();
  followSeaState();
  followAlerts();
  followStream();
  followHistory();
  followPointer();
  runClock();
  chooseFirstView();
}
