import { effect } from "@preact/signals";
import SwaggerUI from "swagger-ui-dist/swagger-ui-bundle.js";
import "swagger-ui-dist/swagger-ui.css";
import "./styles/docs.css";
import { isDark } from "./ui/theme";

effect(() => {
  document.documentElement.classList.toggle("dark-mode", isDark.value);
});

SwaggerUI({ url: "openapi.json", dom_id: "#docs", deepLinking: true, validatorUrl: null });
